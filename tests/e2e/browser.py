"""The dashboard in headless Chromium, driven as a user would."""

import base64
import os
import shutil

from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import Select, WebDriverWait

FLAGS = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync"
DROP = """
const transfer = new DataTransfer();
for (const [name, bytes] of arguments[0]) transfer.items.add(new File([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))], name));
document.getElementById("map").dispatchEvent(new DragEvent("drop", {dataTransfer: transfer, bubbles: true, cancelable: true}));
"""


class Browser:
    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = os.environ.get("CHROMIUM") or shutil.which("chromium")
        for flag in FLAGS.split() + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)

    def open(self, url, width=1400, height=860):
        self.driver.get("about:blank")
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        self.driver.get(url)

    def errors(self):
        """What the console has gathered since the last call, but for hints."""
        return [entry for entry in self.driver.get_log("browser") if entry["level"] in ("SEVERE", "WARNING")]

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def until(self, condition):
        return WebDriverWait(self.driver, 60, 0.03).until(lambda _: condition(), condition.__code__.co_firstlineno)

    def find(self, selector):
        """Waits until it shows."""
        shown = "const found = document.querySelector(arguments[0]); return found?.checkVisibility() && found"
        return self.until(lambda: self.run(shown, selector))

    def click(self, selector):
        """For a button in a list that may be redrawn meanwhile."""
        self.until(lambda: self.run("const b = document.querySelector(arguments[0]); b?.click(); return !!b", selector))

    def picture(self):
        return self.run("return document.getElementById('map').toDataURL()")

    def text(self, selector):
        return self.run("return document.querySelector(arguments[0])?.textContent ?? ''", selector)

    def sees(self, selector, words):
        self.until(lambda: words in self.text(selector))

    def value(self, selector):
        return self.find(selector).get_property("value")

    def choose(self, selector, label):
        self.sees(selector, label)
        Select(self.find(selector)).select_by_visible_text(label)

    def enter(self, selector, text):
        """Types over what is there, and leaves the field."""
        self.find(selector).send_keys(webdriver.Keys.CONTROL, "a", webdriver.Keys.NULL, text, webdriver.Keys.TAB)

    def drop(self, **files):
        self.run(DROP, [[name.replace("_", "."), base64.b64encode(body).decode()] for name, body in files.items()])

    def middle(self, selector):
        box = self.run("return arguments[0].getBoundingClientRect().toJSON()", self.find(selector))
        return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def drag(self, start, end, release=True):
        """Pixels are complex numbers."""
        actions = ActionChains(self.driver, duration=20)
        pointer = actions.w3c_actions.pointer_action
        pointer.move_to_location(int(start.real), int(start.imag)).pointer_down()
        for at in ((start + end) / 2, end):
            pointer.move_to_location(int(at.real), int(at.imag))
        if release:
            pointer.pointer_up()
        actions.perform()

    def release(self):
        ActionChains(self.driver).release().perform()
