"""Exports in the shapes that KoboToolbox, ODK Central and Epicollect5 document."""

import pytest

from tests.records import files
from tests.records.files import grid, read, rows_of, says

KOBO = """
    start;end;today;About the dog/Sex of the dog;About the dog/Sterilised?/No;About the dog/Sterilised?/Yes;Signs/Lactating;Signs/Skin problem;Place/Ward;_id;_uuid;_submission_time;_validation_status;_notes;_status;_submitted_by;__version__;_tags;_index
    2024-03-14T06:10:00.000+05:30;2024-03-14T06:11:00.000+05:30;2024-03-14;Female;0;1;0;1;North;9001;a-1;2024-03-20T09:00:00;;;submitted_via_web;;v1;;1
    2024-03-14T06:12:00.000+05:30;2024-03-14T06:13:00.000+05:30;2024-03-14;Female;1;0;1;0;North;9002;a-2;2024-03-20T09:00:00;Approved;;submitted_via_web;;v1;;2
    2024-03-14T06:14:00.000+05:30;2024-03-14T06:15:00.000+05:30;2024-03-14;Male;1;0;0;0;North;9003;a-3;2024-03-20T09:00:00;;;submitted_via_web;;v1;;3
    2024-03-14T06:16:00.000+05:30;2024-03-14T06:17:00.000+05:30;2024-03-14;Male;1;0;0;0;North;9004;a-4;2024-03-20T09:00:00;Not Approved;;submitted_via_web;;v1;;4
    """  # noqa: E501
ODK = """
    SubmissionDate,intro-survey_date,intro-ward,obs-sex/female,obs-sex/male,obs-ear_notch,obs-lactating,spot-Latitude,meta-instanceID,KEY,SubmitterID,SubmitterName,AttachmentsPresent,AttachmentsExpected,Status,ReviewState,DeviceID,Edits,FormVersion
    2024-03-20T09:00:00.000Z,2024-03-14,North,1,0,yes,no,26.9,uuid:1,uuid:1,5,Team,0,0,,,collect:x,0,2
    2024-03-20T09:00:00.000Z,2024-03-14,North,1,0,no,yes,26.9,uuid:2,uuid:2,5,Team,0,0,,approved,collect:x,0,2
    2024-03-20T09:00:00.000Z,2024-03-14,North,0,1,no,no,26.9,uuid:3,uuid:3,5,Team,0,0,,,collect:x,0,2
    2024-03-20T09:00:00.000Z,2024-03-14,North,0,1,no,no,26.9,uuid:4,uuid:4,5,Team,0,0,,rejected,collect:x,0,2
    """
EPICOLLECT = """
    ec5_uuid,created_at,uploaded_at,title,1_Ward,lat_2_Location,long_2_Location,accuracy_2_Location,UTM_Zone_2_Location,3_What_is_the_sex_of,4_Is_the_dog_sterili,5_Is_the_dog_lactati
    a-1,2024-03-14T06:10:00.000Z,2024-03-20T09:00:00.000Z,North Female,North,26.9,75.8,4,43R,Female,Yes,No
    a-2,2024-03-14T06:12:00.000Z,2024-03-20T09:00:00.000Z,North Female,North,26.9,75.8,5,43R,Female,No,Yes
    a-3,2024-03-14T06:14:00.000Z,2024-03-20T09:00:00.000Z,North Male,North,26.9,75.8,3,43R,Male,No,No
    """  # noqa: E501
REPEATS = files.xlsx(
    {
        "Form": grid("""
            today,Ward,_id,_uuid,_submission_time,_index
            2024-03-14,North,9001,a-1,2024-03-20,1
            2024-04-14,South,9002,a-2,2024-04-20,2
            """),
        "dog": grid("""
            Sex,Ear notch,Lactating,_index,_parent_table_name,_parent_index,_submission__id
            Female,yes,no,1,Form,1,9001
            Female,no,yes,2,Form,1,9001
            Male,no,no,3,Form,1,9001
            """),
    }
)


@pytest.mark.parametrize(
    "data", [KOBO, ODK, EPICOLLECT, REPEATS], ids=["kobo", "odk", "ec5", "repeats"]
)
def test_each_app_gives_the_same_three_dogs_on_the_day_they_were_seen(data):
    reading = read(data)
    assert rows_of(reading, "sightings", "date", "area", "dog_type") == [
        ("2024-03-14", "North", each)
        for each in ("females_notched", "lactating", "males_unnotched")
    ]
    assert (list(reading.tables), reading.problems) == (["sightings"], ())


@pytest.mark.parametrize("text", [KOBO, ODK], ids=["kobo", "odk"])
def test_a_rejected_submission_is_passed_over_and_named(text):
    assert says(read(text), "a reviewer rejected: row 5")
