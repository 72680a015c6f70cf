"""Each role against each page and action, on one server that requires sign-in."""

import io
import re
from http.client import HTTPConnection

import pytest
from openpyxl import load_workbook
from PIL import Image
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from dogpop_core.settings.proposal import LOGO
from dogpop_core.store import Access, Role, Store, copies
from dogpop_core.store.links import Links
from dogpop_core.store.teams import Teams
from dogpop_core.ui import APP_FOLDER
from dogpop_core.ui.web.exposure import COOKIE
from tests import clinic
from tests.browser.driving import Server, go_to, settle
from tests.clinic import ELSEWHERE, FAULTY_CELL, OWNER, PASSWORD, TATTOO, TOWN
from tests.records import maps
from tests.report.reading import pages_of, whole

PAGES = sorted(path.stem for path in (APP_FOLDER / "pages").glob("*.py"))


class Site:
    """The server, and one tab in which anyone can be made to sit."""

    def __init__(self, server, folder, tokens, page):
        self.server, self.folder, self.tokens, self.page = server, folder, tokens, page
        self.store = Store(folder)

    def open(self, who, path="", programme=TOWN):
        """By a cold deep link."""
        self.page.context.clear_cookies(name=COOKIE)
        if token := self.tokens.get(who, who):
            cookie = {"name": COOKIE, "value": token, "url": self.server.url}
            self.page.context.add_cookies([cookie])
        query = f"?programme={programme}" if programme else ""
        self.page.goto(f"{self.server.url}/{'' if path == 'overview' else path}{query}")
        if not path.startswith(("join", "sign-in")):
            settle(self.page)

    def control(self, name, role="button"):
        return self.page.get_by_role(role, name=name).locator("visible=true")

    def press(self, name, role="button"):
        self.control(name, role).last.click()

    def unfold(self, label):
        self.page.locator("summary", has_text=label).click()
        self.page.wait_for_timeout(600)  # A click can miss a button that is still sliding out.

    def shows(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def fill(self, **boxes):
        for name, text in boxes.items():
            self.page.locator(f"input[name={name}]").fill(text)

    def download(self, name):
        with self.page.expect_download() as started:
            self.press(name)
        return started.value.url, started.value.path().read_bytes()

    def fetchers(self, address):
        """Those who get the file, if they learn its address."""
        statuses = {who: self.ask(address, who).status for who in self.tokens}
        assert set(statuses.values()) <= {200, 403}
        return {who for who, status in statuses.items() if status == 200}

    def ask(self, path, who="visitor", method="GET", body=None, **headers):
        """A request from outside the browser."""
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        headers["Cookie"] = f"{COOKIE}={self.tokens.get(who, who)}; dogpop_form=abc"
        if body:
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        connection = HTTPConnection("127.0.0.1", self.server.port)
        connection.request(method, path.removeprefix(self.server.url), body, headers)
        return connection.getresponse()


@pytest.fixture(scope="module")
def site(chromium, tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    tokens = clinic.clinic(folder)
    with Server(folder, "--require-sign-in") as server, chromium.new_context() as context:
        context.set_default_timeout(60_000)
        yield Site(server, folder, tokens, context.new_page())


@pytest.mark.parametrize("who", ["visitor", "outsider", "viewer", "vet", "manager"])
def test_every_page_shows_a_programme_only_to_its_own_people_and_in_their_role(site, who):
    for path in ("records", "people") if who == "outsider" else PAGES:
        # A cold link is slow, so the programme's own people take one only here and there.
        if who in list(Role) and path not in (PAGES[0], "records", "people"):
            go_to(site.page, path.replace("_", " ").capitalize())
        else:
            site.open(who, path)
        title = site.page.locator("h1").inner_text()
        text = site.page.locator("body").text_content()
        if who == "visitor":
            assert title == "Sign in to see this"
        else:
            assert title.lower() == path.replace("_", " ")
        assert (TOWN in text) == (who in list(Role))
        assert (ELSEWHERE in text) == (who == "outsider")
        assert "went wrong" not in text
        assert "You may not" not in text
        if who in list(Role):
            check_controls(site, Role(who), path, text)


def check_controls(site, role, path, text):
    """Whatever a role could not use is not offered."""
    manages, uploads = role is Role.MANAGER, role is not Role.VIEWER
    assert site.control("People", "link").count() == manages
    assert site.control("Start a programme").count() == manages
    if path == "records":
        assert site.control("Upload", "tab").count() == uploads
        assert site.control("Search", "tab").count() == uploads
        assert site.control("History", "tab").count() == uploads
    elif path == "survival":
        assert ("could not be used" in text) == uploads
    elif path == "population":
        assert ("Save the tally" in text) == uploads
    elif path == "settings":
        assert site.control("Save").first.is_enabled() == manages
        assert ("Copy or delete" in text) == manages
    elif path == "people":
        assert ("Make an invitation" in text) == manages
    elif path == "plan":
        site.press("Save or share", "radio")
        site.shows("Push")
        settle(site.page)
        for button in ("Save", "Delete", "Make a link"):
            assert site.control(re.compile(f"^{button}")).count() == manages
    elif path == "report" and not manages:
        picture = site.page.get_by_alt_text("The first page").evaluate("image => image.src")
        assert (site.ask(picture).status, site.ask(picture, role).status) == (403, 200)
        address, workbook = site.download("Download the workbook")
        assert site.fetchers(address) == {role, "vet", "manager"}
        cells = str([list(sheet.values) for sheet in load_workbook(io.BytesIO(workbook))])
        assert (TATTOO in cells) == (FAULTY_CELL in cells) == uploads


def test_the_first_manager_is_whoever_can_read_what_the_server_prints(site):
    (path,) = re.findall(r"/(join\?token=\w+)", site.server.printed())
    assert site.ask("/join").status == site.ask("/join?token=0").status == 400
    site.open("visitor", path, None)
    site.fill(name="First", password=PASSWORD, again=PASSWORD)
    site.press("Create my account")
    site.shows("First · manager")
    assert site.ask(f"/{path}").status == 400


def test_signing_in_leads_back_to_the_link_and_lasts_until_signing_out(site):
    site.open("visitor", "breeding")
    site.press("Sign in", "link")
    site.page.get_by_label("Name").fill("Viewer")
    site.page.get_by_label("Password").fill("not the password")
    site.press("Sign in")
    site.shows("do not match")
    site.page.get_by_label("Password").fill(PASSWORD)
    site.press("Sign in")
    site.shows("20 of 180 adult females")
    (cookie,) = [c for c in site.page.context.cookies() if c["name"] == COOKIE]
    assert (cookie["httpOnly"], cookie["sameSite"]) == (True, "Lax")
    site.page.reload()
    site.press("viewer · viewer")
    site.press("Sign out")
    site.shows("Simulated data")
    assert TOWN not in site.page.content()
    assert Access(site.folder, token=cookie["value"]).standing().visitor


def test_a_manager_invites_a_vet_changes_the_role_and_removes_them(site):
    site.open("manager", "people")
    site.page.get_by_label("Their name").fill("a locum")
    site.press("Make an invitation")
    link = site.page.locator("code", has_text="/join").inner_text()
    body = f"form_token=abc&name=a+locum&password={PASSWORD}&again={PASSWORD}"
    joined = site.ask(link, method="POST", body=body)
    token = re.search(rf"{COOKIE}=(\w+)", joined.getheader("set-cookie"))[1]
    locum = Access(site.folder, token=token)
    assert locum.standing().roles == {TOWN: Role.VET}
    site.open("manager", "people")
    site.press("Role of a locum", "combobox")
    site.press("Viewer", "option")
    settle(site.page)
    assert locum.standing().roles == {TOWN: Role.VIEWER}
    site.control("Remove").first.click()
    site.press("Yes, go ahead")
    expect(site.control("Role of a locum", "combobox")).to_have_count(0)
    assert locum.standing().visitor


def test_a_vet_goes_from_a_sheet_to_its_return_and_mends_and_undoes_only_their_own(site):
    def tick(tag):
        site.control("Search", "textbox").fill(tag)
        site.page.keyboard.press("Enter")
        site.shows("1 row found")
        settle(site.page)
        site.page.get_by_test_id("stDataFrame").click(position={"x": 18, "y": 52})

    site.open("vet", "records")
    sheet = b"Surgery date,Tag,Sex,Surgeon,Released on\n2024-04-02,APR1,M,Surgeon Q,2024-04-05\n"
    file = {"name": "april.csv", "mimeType": "text/csv", "buffer": sheet}
    site.page.locator("input[type=file]").set_input_files(file)
    site.press("Confirm")
    site.shows("Stored april.csv")
    address, pdf = site.download("The return as a PDF, to sign")
    printed = whole(pages_of(pdf))
    assert all(part in printed for part in ("April 2024", "Surgeon Q", "signature"))
    assert site.fetchers(address) == {"vet", "manager"}

    site.press("Search", "tab")
    tick("TAT179")
    site.shows("from someone else's upload")
    assert not site.control("Remove this row").count()
    tick("APR1")
    site.page.get_by_role("textbox", name="Release date").fill("2024-04-06")
    site.press("Save the correction")
    site.shows("The row is corrected")
    assert site.store.records(TOWN)["surgeries"]["release_date"].max().day == 6

    site.press("History", "tab")
    site.shows("register.csv")
    settle(site.page)
    assert (site.control("Undo").count(), site.control("Original").count()) == (3, 2)
    site.control("Undo").nth(1).click()
    site.press("Yes, undo it")
    site.shows("Undone: april.csv")
    assert site.store.history(TOWN)[1].undone_by == "vet"


def test_a_download_is_refused_to_others_who_learn_its_address(site):
    site.open("manager", "records")
    site.press("History", "tab")
    site.shows("register.csv")
    settle(site.page)
    site.press("Original")
    address, original = site.download("Download the file as it was uploaded")
    statuses = {who: site.ask(address, who, Range="bytes=0-99").status for who in site.tokens}
    assert OWNER.encode() in original
    assert statuses == dict.fromkeys(site.tokens, 403) | {"manager": 200}


def test_an_open_dashboard_shows_anothers_upload_and_closes_on_removal(site):
    site.open(clinic.person(site.folder, "onlooker", Role.VIEWER), "records")
    vet = Access(site.folder, token=site.tokens["vet"])
    vet.import_files(TOWN, [clinic.upload("may.csv", "date,sex\n2024-05-06,M\n")])
    site.shows("records to 6 May 2024")
    vet.undo(TOWN, site.store.history(TOWN)[0].id)
    Teams(site.folder).set_role(TOWN, "onlooker", None, by="manager")
    site.shows("Sign in to see this")
    assert TOWN not in site.page.locator("body").text_content()


def test_news_of_a_change_reaches_only_the_programmes_own_people(site):
    def stamps():
        askers = "visitor", "outsider", "viewer"
        return [site.ask(f"/changes?programme={TOWN}", who).read() for who in askers]

    before = stamps()
    site.store.save_settings(TOWN, site.store.settings(TOWN))
    assert [old != new for old, new in zip(before, stamps(), strict=True)] == [False, False, True]


def test_a_link_shows_one_plan_to_anyone_until_it_is_revoked(site):
    site.open("manager", "plan")
    site.press("Save or share", "radio")
    site.press("Make a link")
    link = site.page.locator("code", has_text="link=").inner_text()
    site.open("visitor", link.removeprefix(f"{site.server.url}/"), None)
    site.shows("With 90 spays a month")
    assert not site.page.locator("[data-testid=stSidebar], [data-testid=stPageLink], input").count()
    address, data = site.download("Data")
    assert data.count(b"\n") > 36
    assert site.ask(address).status == 200
    site.press(re.compile("^What does .* buy"), "radio")
    window = site.page.get_by_role("dialog")
    expect(window).to_contain_text("Set aside")
    assert not site.control("Put this on the sliders").count()
    Links(site.folder).revoke(TOWN, "Push", by="manager")
    assert site.ask(address).status == 403
    window.get_by_label("Budget for each year").fill("5000000")
    site.page.keyboard.press("Enter")
    site.shows("This link no longer works")
    expect(site.page.get_by_text(TOWN)).to_have_count(0)


@pytest.fixture
def wards(site):
    """A programme with a map, bites, surgeons and a logo. Its people belong to no other."""
    name, logo = "Wardton", io.BytesIO()
    Image.new("RGB", (40, 20), "teal").save(logo, "PNG")
    work = (f"2024-0{n % 3 + 1}-{n % 28 + 1:02},F,Ward {n % 2 + 1},Surgeon W\n" for n in range(90))
    files = {
        "work.csv": "date,sex,area,surgeon\n" + "".join(work),
        "counts.csv": "date,area,km,females_notched,females_unnotched\n"
        + "".join(f"2024-03-30,Ward {n},4,{12 - 4 * n},30\n" for n in (1, 2, 3)),
        "bites.csv": "Year,Ward,Dog bites\n2023,1,40\n2023,2,60\n2023,3,11\n",
        "wards.geojson": maps.geojson({"ward": [1, 2, 3]}).decode(),
    }
    uploads = [clinic.upload(*file) for file in files.items()]
    site.store.import_files(name, uploads, by="a test", create=True)
    site.store.save_settings(name, {"adults": "900", "logo": LOGO.write(logo.getvalue())})
    tokens = {role.value: clinic.person(site.folder, f"W {role}", role, name) for role in Role}
    tokens |= {"outsider": site.tokens["manager"], "visitor": ""}
    yield Site(site.server, site.folder, tokens, site.page), name
    site.store.delete_programme(name)


def test_maps_work_lists_bites_surgeons_and_the_logo_reach_only_their_own_people(wards):
    (site, name), viewers = wards, {}
    # The first test takes a manager and a visitor to these pages. Here they only try the files.
    for who in ("viewer", "vet", "outsider"):
        belongs, fetchers = who in list(Role), {who, "vet", "manager"}
        for path, files in (
            ("areas", ("Sheet to print", "Spreadsheet", "Data")),
            ("bites_and_rabies", ("Data",)),
        ):
            site.open(who, path, name)
            expect(site.page.locator(".area-map .shapes")).to_have_count(int(belongs))
            assert (name in site.page.locator("body").text_content()) == belongs
            for file in files if belongs else ():
                # A viewer may have a vet's file only where their own is the same, byte for byte.
                address, content = site.download(file)
                same = viewers.setdefault((path, file), content) == content
                assert site.fetchers(address) == fetchers | ({"viewer"} if same else set())
        if belongs:
            go_to(site.page, "Report")
            site.press("Return of work done", "tab")
            address, workbook = site.download("The return as a workbook")
            cells = str([list(sheet.values) for sheet in load_workbook(io.BytesIO(workbook))])
            assert ("Surgeon W" in cells) == (who == "vet")
            assert site.fetchers(address) == fetchers
            go_to(site.page, "Settings")
            site.press("The proposal", "tab")
            expect(site.page.locator("img[src^='data:image/png']")).to_have_count(1)
            expect(site.page.locator("input[type=file]")).to_be_disabled()


def test_each_browser_keeps_its_own_language_and_gets_documents_in_either(site, chromium):
    with chromium.new_context() as context:
        hindi = Site(site.server, site.folder, site.tokens, context.new_page())
        hindi.open("visitor", "sign-in")
        hindi.press("हिन्दी", "link")
        hindi.shows("यह मशीनी अनुवाद है")
        hindi.open("vet", "records")
        site.open("vet", "records")
        for viewer, title, tag in ((hindi, "रिकॉर्ड", "hi"), (site, "Records", "en")):
            expect(viewer.page.locator("h1")).to_have_text(title)
            expect(viewer.page.locator("html")).to_have_attribute("lang", tag)
        fonts = "document.fonts.load('1em \"DogPop scripts\"', 'क').then(found => found.length)"
        assert hindi.page.evaluate(fonts) == 1
        hindi.press("टेम्पलेट", "tab")
        for button, sheet in (("टेम्पलेट डाउनलोड करें", "ऑपरेशन"), ("English", "Surgeries")):
            assert load_workbook(io.BytesIO(hindi.download(button)[1])).sheetnames[0] == sheet
        hindi.press("English", "link")
        expect(hindi.page.locator("h1")).to_have_text("Records")
        assert hindi.page.url == site.page.url


def test_a_manager_downloads_a_programme_opens_it_again_and_deletes_the_copy(site):
    site.open("manager", "settings")
    site.press("Copy or delete", "tab")
    _, data = site.download("Download the programme")
    site.press("Start a programme")
    site.page.get_by_label("Name of the city or programme").fill("Copy")
    site.unfold("Start from a file")
    with site.page.expect_response("**/upload_file/**"):
        file = {"name": "a.dogpop", "mimeType": "application/octet-stream", "buffer": data}
        site.page.locator("input[type=file]").set_input_files(file)
    settle(site.page)
    site.press("Create")
    site.shows("Copy · records to")
    site.press("Settings", "link")
    site.shows("For an empty box")
    settle(site.page)
    old = site.folder / "dogpop-format-1.sqlite"
    copies.back_up(site.folder, old)
    site.press("Copy or delete", "tab")
    site.shows("1 old copy, made before an upgrade or a restore, also holds it")
    assert old.name not in site.page.content()
    site.press("Delete it for good")
    site.shows("nothing was deleted")
    site.page.get_by_label("To confirm").fill("Copy")
    site.press("Delete it for good")
    site.shows(f"{TOWN} · records to")
    with copies.opened(old.name, old) as copy:
        assert site.store.programmes() == copy.programmes == [TOWN, ELSEWHERE]


def test_a_foreign_host_or_origin_is_refused_for_pages_and_the_websocket(site):
    assert site.ask("/").status == 200
    assert site.ask("/", Host="dogs.example").status == 403
    assert site.ask("/_stcore/health", Origin="http://localhost:1").status == 403
    stream = site.server.url.replace("http", "ws") + "/_stcore/stream"
    with connect(stream, origin=site.server.url, proxy=None):
        pass
    with pytest.raises(InvalidStatus, match="403"):
        connect(stream, origin="http://localhost:1", proxy=None).close()


def test_only_what_holds_nothing_stored_is_open_to_a_visitor(site):
    for path in ("/fonts.css", "/fonts/Devanagari.ttf", "/favicon.png", "/_stcore/host-config"):
        assert site.ask(path).status == 200
    chosen = site.ask("/language?to=hi&next=//dogs.example")
    assert (chosen.status, chosen.getheader("location")) == (303, "/")
    for path in ("/_stcore/metrics", "/_stcore/agent/openapi.json", "/auth/login", "/fonts/a.ttf"):
        assert {site.ask(path, who).status for who in site.tokens} == {404}


@pytest.mark.parametrize(("who", "let_in"), [("visitor", False), ("viewer", False), ("vet", True)])
def test_only_those_who_may_upload_reach_the_upload_address(site, who, let_in):
    answer = site.ask("/_stcore/upload_file/a/b", who, "PUT")
    assert (b"Sign in as a vet" not in answer.read()) == let_in


def test_the_sign_in_form_needs_its_token_and_leads_nowhere_else(site):
    typed = f"name=vet&password={PASSWORD}"
    assert site.ask("/sign-in", method="POST", body=typed).status == 403
    answer = site.ask(
        "/sign-in?next=//dogs.example",
        method="POST",
        body=f"{typed}&form_token=abc",
        X_Forwarded_Proto="https",
    )
    assert (answer.status, answer.getheader("location")) == (303, "/")
    assert "Secure" in answer.getheader("set-cookie")


def test_guessing_is_slowed_and_logged_without_the_name(site):
    body = "form_token=abc&name=guesser&password=wrong"
    statuses = [site.ask("/sign-in", method="POST", body=body).status for _ in range(6)]
    assert statuses == [400] * 5 + [429]
    log = (site.folder / "dogpop.log").read_text()
    assert "A sign-in from 127.0.0.1 failed" in log
    assert "guesser" not in log


def test_changing_a_password_needs_the_old_one_and_ends_other_sessions(site):
    token = clinic.person(site.folder, "careful", Role.VIEWER)
    body = "form_token=abc&password=four+other+words&again=four+other+words&old="
    assert site.ask("/password", token, "POST", body + "wrong").status == 400
    assert site.ask("/password", token, "POST", body + PASSWORD).status == 303
    assert Access(site.folder, token=token).standing().visitor
