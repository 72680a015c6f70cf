import re

from playwright.sync_api import expect

from tests.browser.driving import settle


def test_the_profile_stands_beside_the_fitted_curve_on_a_laptops_first_screen(server, page):
    for name, limits in ("breeding", r"0\.\d+ to 0\.\d+"), ("survival", r"[\d.]+% to [\d.]+%"):
        page.goto(f"{server.url}/{name}?programme=demo")
        settle(page)
        fitted, profile = (page.locator("figure.chart").nth(n) for n in range(2))
        expect(profile).to_contain_text("-1.92")
        expect(profile).to_contain_text(re.compile(f"95% limits: {limits}"))
        left, right = fitted.bounding_box(), profile.bounding_box()
        assert left["y"] == right["y"]
        assert right["y"] + right["height"] <= 768
