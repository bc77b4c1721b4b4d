"""The page in a real Chromium, used as a reviewer would."""

import re
import tomllib

import pytest
from playwright.sync_api import expect
from render.drawn import drawn_report
from review.stand_ins import HUB, LONG_PAGES, MARKUP, long_pdf

# Patience for a busy machine: nothing waits this long unless it fails.
expect.set_options(timeout=30_000)

DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@pytest.fixture
def hub(page, server, client):
    client.upload("hub.txt", HUB)
    page.goto(server.address)
    expect(page.locator(".card")).to_have_count(4)
    return page


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=label).press("Enter")
    return download.value.suggested_filename, download.value.path().read_bytes()


def test_the_sample_goes_from_the_start_page_to_its_downloads(page, server):
    page.goto(server.address)
    page.get_by_role("button", name="Try the sample").click()
    expect(page.locator(".mark.chosen")).to_be_in_viewport()
    expect(page.locator(".picture img").first).not_to_have_js_property("naturalWidth", 0)
    press(page, "l")
    name, content = downloaded(page, "Marked PDF")
    assert (name, content[:5]) == ("mpe-three-radios.rfaudit.pdf", b"%PDF-")
    assert b"data:image/png" in downloaded(page, "HTML result")[1]


def test_picked_and_dropped_files_join_the_queue_and_a_locked_one_asks(page, server):
    page.goto(server.address)
    files = {"clean.txt": b"Text.", "photo.png": b"\x89PNG", "drawn.pdf": drawn_report(password="secret")[0]}
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose files").click()
    chooser.value.set_files(
        [{"name": name, "mimeType": "a/b", "buffer": data} for name, data in files.items()]
    )
    expect(page.locator("#queue")).to_contain_text("This is a picture.")
    for password, then in (("guess", "That password is wrong."), ("secret", "1 to settle")):
        expect(page.get_by_label("Password", exact=True)).to_be_focused()
        page.keyboard.type(f"{password}\n")
        expect(page.locator("main")).to_contain_text(then)

    hostile = f"hub {MARKUP}.txt"
    page.evaluate(DROP, [hostile, HUB.decode()])
    expect(page.locator("#queue .name")).to_have_text([hostile, "drawn.pdf", "photo.png", "clean.txt"])
    for place in ("#title", "#pages", "#findings"):
        expect(page.locator(place)).to_contain_text(MARKUP)
    assert page.locator("main img, #title *").count() == 0
    press(page, "n", "n")
    expect(page.locator("#stage")).to_contain_text("This is a picture.")


def test_a_finding_lights_up_its_inputs_and_a_figure_shows_its_working(hub):
    expect(hub.locator(".mark.chosen")).to_have_text("0.0518")
    expect(hub.locator(".mark.chosen")).to_be_in_viewport()
    expect(hub.locator("#device")).to_contain_text(re.compile("Wi-Fi.*50.12 mW.*line 3.*NFCnot assessed"))
    source = hub.locator(".mark.source")
    expect(source).to_have_text("50.12")
    expect(source).not_to_be_in_viewport()
    press(hub, "i")
    expect(source).to_be_in_viewport()
    expect(hub.locator("#figure")).to_contain_text("= 10^(17/10)")

    hub.locator("#pages .mark", has_text="7.77").click()
    expect(hub.locator("#figure")).to_contain_text("Why not checked: No limit is given.")
    expect(hub.locator(".card.chosen")).to_contain_text("Where does the ratio come from?")
    press(hub, "b")
    expect(hub.locator(".mark.pointed")).to_have_text("0.0518")


def test_the_keyboard_alone_settles_and_sends(hub):
    press(hub, "e", "Control+a")
    hub.keyboard.type("Table 2 has a slip.\n")
    press(hub, "d", "Enter")
    expect(hub.get_by_label("Why is it dismissed?")).to_be_focused()
    hub.keyboard.type("Rounded.\n")
    press(hub, "r", "Tab", "Control+a")
    hub.keyboard.type("Show the limit.\n")
    press(hub, "c", "Enter")
    expect(hub.locator(".state")).to_have_text(["✓ Accepted", "Dismissed", "✓ Requested", "Closed"])
    expect(hub.locator("#unsaved")).to_have_text("4 decisions not saved")

    press(hub, "y")
    expect(hub.locator("#toast")).to_have_text("The letter is copied.")
    letter = hub.evaluate("navigator.clipboard.readText()")
    assert re.findall(r"(?m)^\d\. Line \d+: (.*?)\r?$", letter) == [
        "Table 2 has a slip.",
        "Where does the ratio come from?",
    ]
    assert "Request: Show the limit." in letter
    waivers = tomllib.loads(downloaded(hub, "Waivers")[1].decode())["waivers"]
    assert [each["stated"] for each in waivers] == ["0.0538", "20"]
    expect(hub.locator("#unsaved")).to_be_hidden()


def test_a_reload_loses_nothing_and_leaving_is_warned_of(hub, server):
    dialogs = []
    hub.on("dialog", lambda dialog: (dialogs.append(dialog.type), dialog.accept()))
    hub.get_by_role("button", name="Accept").click()
    expect(hub.locator("#unsaved")).to_be_visible()
    press(hub, "d")
    hub.keyboard.type("Half a rea")
    hub.reload()
    assert dialogs == ["beforeunload"]
    expect(hub.locator(".state").first).to_have_text("✓ Accepted")
    expect(hub.get_by_label("Why is it dismissed?")).to_have_value("Half a rea")

    hub.get_by_role("button", name="Finish").click()
    expect(hub.locator("#confirm")).to_contain_text("1 decision in hub.txt will be lost.")
    press(hub, "Enter")
    expect(hub.locator("#confirm")).to_be_hidden()
    assert not server.finished.is_set()
    hub.get_by_role("button", name="Finish").click()
    hub.get_by_role("button", name="Finish without saving").click()
    expect(hub.locator("main")).to_contain_text("The review has ended")
    assert server.finished.wait(30)


def test_a_decision_that_does_not_arrive_is_taken_back_with_its_text(hub):
    hub.route("**/decisions/*", lambda route: route.abort())
    press(hub, "d")
    hub.keyboard.type("Rounded.\n")
    expect(hub.locator("#toast")).to_contain_text("That decision was not kept.")
    expect(hub.locator("#left-to-settle")).to_have_text("4 to settle")
    expect(hub.get_by_label("Why is it dismissed?")).to_have_value("Rounded.")


def test_the_pages_of_a_long_report_load_as_they_are_scrolled_to(page, server, client):
    client.upload("long.pdf", long_pdf())
    loaded = []
    page.on("request", lambda request: loaded.extend(map(int, re.findall(r"/pages/(\d+)", request.url))))
    page.goto(server.address)
    expect(page.locator(".page")).to_have_count(LONG_PAGES)
    expect(page.get_by_alt_text("Page 1", exact=True)).to_be_in_viewport()
    page.locator("#pages").evaluate("pages => pages.children[39].scrollIntoView()")
    expect(page.get_by_alt_text("Page 40")).not_to_have_js_property("naturalWidth", 0)
    press(page, "j")
    mark = page.locator(".page:nth-child(70) .mark.chosen")
    expect(mark).to_be_in_viewport()
    expect(page.locator("#page-number")).to_have_value("70")
    assert all(min(abs(number - seen) for seen in (1, 40, 70)) <= 2 for number in loaded)

    press(page, "+", "+", "+", "+")
    expect(mark).to_be_in_viewport()
    paper, box = page.get_by_alt_text("Page 70").bounding_box(), mark.bounding_box()
    points = 595 / paper["width"]
    assert [(box[side] - paper[side]) * points for side in "xy"] == pytest.approx([110, 432], abs=2)
