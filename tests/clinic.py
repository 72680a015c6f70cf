"""A small simulated programme with a person in each role, for tests of who may do what."""

from functools import cache

from dogpop_core.records.reading.file import read_file
from dogpop_core.store import Access, Role, Store, Upload, accounts
from dogpop_core.store.database import transaction
from dogpop_core.store.teams import Teams

TOWN, ELSEWHERE = "Hilltown", "Lakeside"
PASSWORD = "kite mango clock salt"
TATTOO, FAULTY_CELL, OWNER = "TAT77", "Thirtieth", "98100-55555"
"""What no viewer may see. The last is only in the uploaded file."""

REGISTER = "date,sex,dog_id,pregnant,owner phone\n" + "".join(
    f"2024-{n % 3 + 1:02}-{n % 28 + 1:02},F,TAT{n},{'Y' if n % 9 == 0 else 'N'},{OWNER}\n"
    for n in range(180)
)
REGISTER += f"{FAULTY_CELL},F,TAT999,N,{OWNER}\n"
RECAPTURES = f"date,dog_id,reason\n2023-12-25,{TATTOO},treatment\n"


def upload(name, text):
    return Upload(read_file(name, text.encode()), text.encode())


@cache
def _hashed():
    return accounts.hash_new_password("anyone", PASSWORD)


def person(folder, name, role=None, programme=TOWN, manages_all=False):
    """A new account, and the token of a session of it."""
    with transaction(folder, write=True) as db:
        token = accounts.new_session(db, accounts.new_person(db, name, _hashed(), manages_all))
    if role:
        Teams(folder).set_role(programme, name, role, by="a test")
    return token


def clinic(folder):
    """Each name's session. The manager made upload 1, and the vet upload 2."""
    store = Store(folder)
    for name in (TOWN, ELSEWHERE):
        store.create_programme(name)
    tokens = {role.value: person(folder, role.value, role) for role in Role}
    tokens |= {"outsider": person(folder, "outsider", Role.MANAGER, ELSEWHERE), "visitor": ""}
    manager, vet = (Access(folder, token=tokens[name]) for name in ("manager", "vet"))
    manager.import_files(TOWN, [upload("register.csv", REGISTER)])
    vet.import_files(TOWN, [upload("recaptures.csv", RECAPTURES)])
    manager.save_settings(TOWN, {"adults": "4000"})
    manager.save_plan(TOWN, "Push", {"spays": "90", "castrations": "0", "years": "3"})
    return tokens
