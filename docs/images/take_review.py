"""Retake review.png, the picture of `rfaudit review` on the sample. Needs the dev extra and Chromium."""

import io
import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

PICTURE = Path(__file__).with_name("review.png")
SAMPLE = Path(__file__).parents[2] / "fixtures" / "mpe-three-radios.pdf"
WINDOW = {"width": 1366, "height": 768}
PAGES_ARE_DRAWN = "() => [...document.images].every((image) => image.complete && image.naturalWidth)"
# A result in the middle of the view shows what choosing a figure does.
CHOOSE_A_FIGURE = """() => {
    const distance = ({ x, y }) => Math.hypot(x - 620, y - 400);
    const away = (mark) => distance(mark.getBoundingClientRect());
    [...document.querySelectorAll("#pages .mark.consistent")].sort((a, b) => away(a) - away(b))[0].click();
}"""


def arrange(page: Page) -> None:
    """The first finding is accepted, and the second is being looked at."""
    page.wait_for_selector(".mark.chosen")
    page.keyboard.press("a")
    page.wait_for_selector("#unsaved")
    page.wait_for_load_state("networkidle")
    page.wait_for_function(PAGES_ARE_DRAWN)
    page.evaluate(CHOOSE_A_FIGURE)
    page.click("summary:has-text('The device')")  # Closed, it leaves room for the buttons.
    page.evaluate("() => { document.activeElement.blur(); document.getElementById('settle').scrollTop = 0; }")


def main() -> None:
    chromium = shutil.which("chromium") or sys.exit("chromium is not on the PATH")
    command = [sys.executable, "-m", "rfaudit", "review", "--no-browser", "--no-config", str(SAMPLE)]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as review,
        sync_playwright() as playwright,
    ):
        try:
            browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
            page = browser.new_page(viewport=WINDOW, device_scale_factor=1.5)
            page.goto(review.stdout.readline().strip())
            arrange(page)
            picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        finally:
            review.terminate()
    picture.save(PICTURE, optimize=True)


if __name__ == "__main__":
    main()
