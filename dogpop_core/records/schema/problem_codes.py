"""Every problem that a file can have. The store keeps its code, so a code never changes."""

from dogpop_core.text import _, ngettext
from dogpop_core.text.stored import Coded

IMPOSSIBLE_YEAR = Coded("impossible-year", _("{cell} has an impossible year, {year}. Correct it."))
NOT_A_DATE = Coded(
    "not-a-date", _("{cell} is not a date. Write it like 2024-03-14 or 14 Mar 2024.")
)
NO_YEAR = Coded(
    "no-year", _("{cell} has no year. Write the year in the cell, or in a title above.")
)
NO_DAY = Coded("no-day", _("{cell} has no day. Write the whole date, like 14 Mar 2024."))
NO_MONTH = Coded(
    "no-month", _("{cell} has no month. Write the whole date, or the month in a title above.")
)
NOT_A_MONTH = Coded("not-a-month", _("{cell} is not a month. Write it like 2024-03 or Mar 2024."))
NEGATIVE_COUNT = Coded("negative-count", _("{cell} is negative. A count must be 0 or more."))
DECIMAL_OR_THOUSANDS = Coded(
    "decimal-or-thousands",
    _("{cell} could be a decimal or thousands. Write the count in digits alone."),
)
NOT_A_COUNT = Coded("not-a-count", _("{cell} is not a count. Write a whole number."))
UNKNOWN_COUNT = Coded(
    "unknown-count", _("{cell} says that the count is not known. Write the number, or 0 for none.")
)
NOT_A_DISTANCE = Coded(
    "not-a-distance", _("{cell} is not a distance. Write kilometres, such as 6.5.")
)
TOO_FAR = Coded(
    "too-far", _("{cell} is too far for a day's count. If it is metres, say so in the heading.")
)
NOT_YEARS = Coded("not-years", _("{cell} is not a dog's age in years. Write, say, 3 or 8 months."))
NOT_A_UNIT = Coded(
    "not-a-unit", _("{cell} is not a unit of age. Write years, months, weeks or days.")
)
NOT_AN_AGE = Coded("not-an-age", _("{cell} is not an age. Write, say, 3 or 8 months."))
NOT_YES_OR_NO = Coded("not-yes-or-no", _("{cell} is neither yes nor no. Write yes or no."))
NOT_A_TICK = Coded("not-a-tick", _("{cell} is not a tick. Write 1, or leave the cell blank."))
NOT_A_SEX = Coded("not-a-sex", _("{cell} is not a sex. Write female or male."))
NOT_AN_AGE_CLASS = Coded(
    "not-an-age-class", _("{cell} is not an age. Write pup, juvenile, adult, or 8 months.")
)
NOT_A_DOG_TYPE = Coded(
    "not-a-dog-type",
    _('{cell} is not a type of dog. Write, say, "female notched", "lactating" or "pup".'),
)
NOT_A_SPECIES = Coded(
    "not-a-species", _("{cell} is not a species. Write dog, or the animal that it is.")
)
SHORTENED_NUMBER = Coded(
    "shortened-number", _("{cell} is a long number that was shortened. Format the column as text.")
)
NOT_A_HISTORY = Coded(
    "not-a-history", _("{cell} is not a history. Write one digit a day: 1 if seen, 0 if not.")
)
NOT_AN_AGE_IN_UNIT = Coded(
    "not-an-age-in-unit", _("{cell} is not a dog's age in the unit beside it. Check both.")
)
BORN_AFTER_SURGERY = Coded(
    "born-after-surgery", _("The dog was born on {cell}, after its surgery. Check both dates.")
)
OLDER_THAN_SAID = Coded(
    "older-than-said",
    _("Born on {cell}, the dog was older than its age says. The date was used. Check both."),
)
SEVERAL_TICKS = Coded(
    "several-ticks", _("This row has more than one tick where only one can be true. Keep one.")
)
TOTAL_BELOW_PARTS = Coded(
    "total-below-parts", _("The total, {cell}, is less than its parts. Check the row.")
)
COUNTS_NO_DOGS = Coded("counts-no-dogs", _("The row counts no dogs."))
TOTAL_DIFFERS = Coded(
    "total-differs",
    _("The total, {cell}, is not the sum of its parts. The parts were used. Check the row."),
)
NO_ANSWER = Coded("no-answer", _("The household gave no answer, which is not the same as no dogs."))
NO_PEOPLE = Coded("no-people", _("A household that answered has someone in it. Check the count."))
MORE_PUPS_THAN_DOGS = Coded("more-pups-than-dogs", _("{cell} pups is more than all the dogs."))
NO_AGE = Coded("no-age", _("The dog has no age. Fill it in."))
NO_SEX = Coded("no-sex", _("The dog has no sex. Write female or male."))
DEAD = Coded("dead", _("The dog has died."))
MALE_WITH_LITTER = Coded(
    "male-with-litter", _("A male has a litter. Correct the sex or this cell.")
)
TOO_MANY_FOR_ONE_DOG = Coded(
    "too-many-for-one-dog", _("{cell} is more than one dog can have. Check it.")
)
NO_COUNT = Coded("no-count", _("The count is missing. Write 0 if none was seen."))
MORE_MARKED_THAN_SEEN = Coded(
    "more-marked-than-seen", _("{cell} marked dogs is more than all the dogs seen. Check both.")
)
NO_HISTORY = Coded("no-history", _("The dog has no history. Write one digit a day."))
NEVER_SEEN = Coded("never-seen", _("The dog was seen on no day. Check its history."))
NOT_OPERATED = Coded("not-operated", _("The dog was not operated on, so this is no surgery."))
ALREADY_STERILISED = Coded(
    "already-sterilised", _("The dog was already sterilised, so this is no surgery.")
)
PREGNANT_OR_LACTATING = Coded(
    "pregnant-or-lactating", _("{cell} could mean pregnant or lactating. Write which.")
)
PREGNANT_MALE = Coded(
    "pregnant-male", _("A male is marked pregnant. Correct the sex, or clear this cell.")
)
MALE_WITH_FOETUSES = Coded(
    "male-with-foetuses", _("A male has foetuses. Correct the sex, or clear this cell.")
)
FOETUSES_NOT_PREGNANT = Coded(
    "foetuses-not-pregnant", _("She has foetuses but is not pregnant. Correct one.")
)
TOO_MANY_FOETUSES = Coded(
    "too-many-foetuses", _("{cell} is too many foetuses for one dog. Check the count.")
)
PREGNANCY_DISAGREES = Coded(
    "pregnancy-disagrees",
    _("{cell} disagrees with another column on pregnancy, which was kept. Check both."),
)
NOTHING_SEEN = Coded("nothing-seen", _("The row does not say what was seen. Fill it in."))
STERILISED_AND_INTACT = Coded(
    "sterilised-and-intact", _("The dog is ticked as both sterilised and intact. Tick only one.")
)
NOT_A_DOG = Coded("not-a-dog", _("{cell} is not a dog."))
NOT_ABOUT_DOGS = Coded("not-about-dogs", _("The row is not about dogs."))
NO_COUNTS = Coded("no-counts", _("The row has no counts. Write 0 if no dog was seen."))
NO_TOTAL = Coded("no-total", _("The row has no total. Fill it in."))
PROCEDURE_AGAINST_SEX = Coded(
    "procedure-against-sex", _("{cell} does not go with the dog's sex, which was kept. Check both.")
)
NO_DOG_ID = Coded("no-dog-id", _("The dog has no tattoo or tag number. Fill it in."))
NO_FIGURES = Coded("no-figures", _("The row has no figures."))
NO_NUMBER_SPAYED = Coded(
    "no-number-spayed", _("The number spayed is missing. Write 0 if there were none.")
)
MORE_PREGNANT_THAN_EXAMINED = Coded(
    "more-pregnant-than-examined",
    _("{cell} pregnant is more than were examined, so neither is used. Check both."),
)
NO_STERILISATION = Coded("no-sterilisation", _("{cell} is no sterilisation."))
ROW_WITHOUT_SEX = Coded("row-without-sex", _("The row has no sex. Write female or male."))
NO_COLLAR_ANSWER = Coded(
    "no-collar-answer", _("The row does not say whether the dog had a collar. Write yes or no.")
)
TOTAL_USED_BELOW_PARTS = Coded(
    "total-used-below-parts",
    _("{cell} is fewer than its parts add up to. It was used. Check the row."),
)
NO_NUMBER_OF_DOGS = Coded(
    "no-number-of-dogs", _("The number of dogs is missing. Write 0 if there were none.")
)
NOT_VACCINATED = Coded("not-vaccinated", _("The dog was not vaccinated."))
NO_DOSE = Coded("no-dose", _("{cell} is no dose given on this day."))
BOTH_FILES_COUNTED = Coded(
    "both-files-counted",
    _("Both files' rows are counted. If it corrects the other, leave the other out."),
)
PARTLY_MATCHES = Coded(
    "partly-matches",
    _(
        "{file} only partly matches what is on file for the same dates and areas ({rows}). No "
        "tag or tattoo tells which rows are the same ones."
    ),
)
BATCH_MARK = Coded(
    "batch-mark",
    _(
        "{dog} is on many rows of one day, so it identifies no dog. Those rows are counted as "
        "different dogs with no dog_id."
    ),
)
ENTERED_TWICE = Coded(
    "entered-twice",
    _(
        "Dog {dog} is entered again further on, for the same day and place. Only the later row "
        "counts."
    ),
)
TAG_REUSED = Coded(
    "tag-reused",
    _(
        "Dog {dog} also has a surgery on file: {other}. This row is counted as another dog, "
        "since tags get reused. If it is the same dog, remove the wrong row."
    ),
)
ONLY_AREA_DIFFERS = Coded(
    "only-area-differs",
    ngettext(
        "{count} surgery in this file may be on file already, since only a missing area tells "
        "them apart. They count as other dogs. If they are the same ones, keep only the upload "
        "that gives their areas.",
        "{count} surgeries in this file may be on file already, since only a missing area tells "
        "them apart. They count as other dogs. If they are the same ones, keep only the upload "
        "that gives their areas.",
        0,
    ),
)
CORRECTION_STANDS = Coded(
    "correction-stands",
    _(
        "This file still has the old form of {rows} corrected or removed by hand. The change "
        "made by hand stands, unless you undo it in the history."
    ),
)
MORE_TAGS = Coded(
    "more-tags",
    ngettext(
        "The same holds for {count} more dog_id, not listed.",
        "The same holds for {count} more dog_ids, not listed.",
        0,
    ),
)
ERROR_CELL = Coded(
    "error-cell",
    _("{cell} is an error in the spreadsheet, so the value is not known. Mend its formula."),
)
NOT_A_YEAR = Coded("not-a-year", _("{cell} is not a year."))
YEAR_FAR_AHEAD = Coded("year-far-ahead", _("{cell} has an impossible year. Correct it."))
IN_THE_FUTURE = Coded("in-the-future", _("{cell} is in the future. Check the year and month."))
TOO_LONG_AGO = Coded("too-long-ago", _("{cell} is too long ago. Check the year."))
ORDER_CHANGES = Coded(
    "order-changes",
    _(
        "{cell} is in doubt. The order of day and month seems to change here. Write the month "
        "by its name, like 4 Mar 2025."
    ),
)
FAR_FROM_ALL_DATES = Coded(
    "far-from-all-dates",
    _("{cell} is far from all the other dates. Correct it, or if it is right upload it alone."),
)
FAR_FROM_NEIGHBOURS = Coded(
    "far-from-neighbours", _("{cell} is far from the dates of the rows around it. Check the year.")
)
TABLE_LEFT_OUT = Coded(
    "table-left-out",
    ngettext(
        "A table of {count} row was left out. {advice}",
        "A table of {count} rows was left out. {advice}",
        0,
    ),
)
SHEET_MAY_BE_EXTRACT = Coded(
    "sheet-may-be-extract",
    _(
        "All {rows} rows of this sheet match rows of other sheets. They have no dog_id, so they "
        "were counted too. If the sheet is only an extract, delete it."
    ),
)
TOTAL_REPEATED = Coded(
    "total-repeated", _("The row repeats an earlier total exactly, so it was counted once.")
)
SUMMARY_DIFFERS = Coded(
    "summary-differs",
    _("The summary says {said} females, but the register lists {found}. The register is used."),
)
NOT_A_DAY = Coded("not-a-day", _("{cell} is not a day of the calendar. Correct it."))
AGAINST_THE_ORDER = Coded(
    "against-the-order",
    _(
        "{cell} has its day and month the other way round from the rest of its column. Write "
        "the month by its name, like 14 Mar 2024."
    ),
)
NOT_AN_OUTCOME = Coded(
    "not-an-outcome",
    _(
        "{cell} is not an outcome. Write released, removed, died, not operated or already "
        "sterilised."
    ),
)
NOT_A_PROCEDURE = Coded(
    "not-a-procedure", _("{cell} is not a sterilisation. Write spay, castration or not operated.")
)
NOT_A_REASON = Coded(
    "not-a-reason",
    _("{cell} is not a reason for a recapture. Write missed notch, euthanasia or treatment."),
)
SAME_DOG = Coded(
    "same-dog", _("{cell} is on an earlier row too, so this is the same dog. It counts once.")
)
SAME_HOUSEHOLD = Coded(
    "same-household",
    _("{cell} is on an earlier row too, so this is the same household. It counts once."),
)
ROW_WITHOUT_DATE = Coded("row-without-date", _("The row has no date. Fill it in."))
ROW_WITHOUT_MONTH = Coded("row-without-month", _("The row has no month. Fill it in."))
MORE_FAULTS = Coded(
    "more-faults",
    ngettext(
        "{count} more row has such a fault. Correct the whole column, and upload it again.",
        "{count} more rows have such a fault. Correct the whole column, and upload it again.",
        0,
    ),
)
ROWS_ABSENT = Coded(
    "rows-absent",
    _(
        "This file repeats an earlier one but lacks {rows} ({places}). What is on file stays. "
        "If a date, area or tag was corrected, remove the old row on the Records page."
    ),
)
MONTH_DIFFERS = Coded(
    "month-differs",
    _(
        "The total for {month} differs from the single dogs on file: {differences}. The single "
        "dogs are used."
    ),
)
NOT_A_PERIOD = Coded(
    "not-a-period",
    _("{cell} is not a period. Write it like Mar 2024, 2023, 2023-24 or Oct 2019 to Mar 2021."),
)
ENDS_BEFORE_IT_STARTS = Coded("ends-before-start", _("{cell} ends before it starts. Check it."))
NO_START = Coded(
    "no-start", _("{cell} does not say when the work began. Write it like Oct 1998 to Mar 2011.")
)
NO_END = Coded(
    "no-end", _("{cell} does not say when the period ends. Write it like Apr 2015 to Aug 2024.")
)
NOT_OVER_YET = Coded(
    "not-over-yet",
    _(
        "{cell} is not over yet, so its figure was taken to run to the last whole month. If it "
        "stops earlier, write it like 2024 (till Aug)."
    ),
)
PART_OF_A_YEAR = Coded(
    "part-of-a-year",
    _("{cell} is only part of a year, and does not say which. Write it like 2024 (till Aug)."),
)
ONLY_PLANNED = Coded("only-planned", _("{cell} is a plan, and not work that was done."))
NO_NUMBER_STERILISED = Coded(
    "no-number-sterilised", _("The number sterilised is missing. Write 0 if there were none.")
)
TOTAL_ABOVE_SEXES = Coded(
    "total-above-sexes",
    _("The total, {cell}, is more than the females and males. The rest count with no sex."),
)
RUNNING_FROM_UNKNOWN = Coded(
    "running-from-unknown",
    _(
        "The running total for {cell} holds work from earlier years. Write its whole period, like "
        "Oct 1998 to Mar 2011."
    ),
)
RUNNING_TOTAL_FALLS = Coded(
    "running-total-falls",
    _("The running total for {cell} is less than the one before it. Check both."),
)
PERIOD_DIFFERS = Coded(
    "period-differs",
    _(
        "The total for {period} is {total}, but the more detailed records on file for that time "
        "add up to {finer}. Check both."
    ),
)
TOTALS_REPLACED = Coded(
    "totals-replaced",
    _(
        "This file replaces {rows} for the same period and area: {old} surgeries become {new}. "
        "If the two are different work, give each its own area."
    ),
)
NOT_A_FIGURE = Coded(
    "not-a-figure", _("{cell} is not a figure. Write it like 45,000 or 45,000 (38,000-53,000).")
)
NEGATIVE_FIGURE = Coded("negative-figure", _("{cell} is negative. Write 0 or more."))
NOT_A_SHARE = Coded("not-a-share", _("{cell} is not a share. Write it like 40%."))
SHARE_TOO_LARGE = Coded("share-too-large", _("{cell} is more than 100%. Check it."))
MORE_THAN_COUNTED = Coded(
    "more-than-counted", _("{cell} is more than all the dogs that it is a part of. Check both.")
)
COUNT_OF_WHAT = Coded(
    "count-of-what",
    _("{cell} gives no share without the number of dogs that it is out of. Add that column."),
)
LIMITS_MISS = Coded(
    "limits-miss",
    _("The limits of {cell} are not on both sides of it, so they are unused. Check them."),
)
NO_DOGS_AT_ALL = Coded("no-dogs-at-all", _("The city cannot have no dogs. Check the number."))
SURVEY_WITHOUT_DATE = Coded(
    "survey-without-date",
    _("The survey has no date. Write its year in a column, a title or the sheet's name."),
)
ANOTHER_CITY = Coded("another-city", _("{cell} is another city."))
ROW_WITHOUT_AREA = Coded("row-without-area", _("The row does not name its area. Fill it in."))
GIVEN_TWICE = Coded(
    "given-twice",
    _("An earlier row is about the same place and time, with other figures. Keep one of them."),
)
NO_AREA_BUT_ALL = Coded("no-area-but-all", _("{cell} is the whole city, and not one of its areas."))
ROW_WITHOUT_PERIOD = Coded(
    "row-without-period",
    _("The row does not say when the work was done. Write it like 2023 or Oct 2019 to Mar 2021."),
)
CAUGHT_AFTER_SURGERY = Coded(
    "caught-after-surgery", _("The dog was caught on {cell}, after its surgery. Check both dates.")
)
RELEASED_BEFORE_SURGERY = Coded(
    "released-before-surgery",
    _("The dog was released on {cell}, before its surgery. Check both dates."),
)
DIED_BEFORE_SURGERY = Coded(
    "died-before-surgery", _("The dog died on {cell}, before its surgery. Check both dates.")
)
STAY_OF_MONTHS = Coded(
    "stay-of-months",
    _("{cell} would make a stay of more than two months. Check the month and the year."),
)
NOT_YET_OPERATED = Coded(
    "not-yet-operated",
    _("The dog was caught, and has no day of surgery yet. Upload the sheet again once it has."),
)
NO_ANIMAL = Coded("no-animal", _("The row does not say that the animal was a dog. Write which."))
NOT_CONFIRMED = Coded(
    "not-confirmed", _("The test was not positive, so this is no case of rabies.")
)
LATER_VISIT = Coded("later-visit", _("This is a later visit for a bite, which counts once."))
NO_DAY_OF_CASE = Coded("no-day-of-case", _("The case has no date. Write it like 14 Mar 2024."))
RUNNING_CASES = Coded(
    "running-cases", _("The title says that these are running totals. Give each period's own.")
)
INCIDENTS_REPLACED = Coded(
    "incidents-replaced",
    _(
        "This file changes totals that are on file for the same period and area ({rows}). If it "
        "is from another hospital or office, add the two together in one file."
    ),
)
NO_COUNT_OF_CASES = Coded(
    "no-count-of-cases", _("No column counts the cases themselves. A rate is not enough.")
)
