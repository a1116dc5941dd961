"""Debian's Chromium at a phone's size, used as a person would."""

import os
from pathlib import Path

from selenium import webdriver
from selenium.common.exceptions import WebDriverException
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

from tests.orthanc import program
from tests.served import PASSWORD

RADIO = (Path(__file__).parent / "server" / "radio.js").read_text()


class Phone:
    def __init__(self, url, folder, microphone=None):
        options = webdriver.ChromeOptions()
        options.binary_location = program("chromium")
        flags = ["headless=new", "no-sandbox", "disable-gpu", "disable-dev-shm-usage", "lang=en"]
        flags += ["no-proxy-server", "host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1"]
        flags += ["use-fake-ui-for-media-stream", "use-fake-device-for-media-stream"]
        flags += [f"use-file-for-fake-audio-capture={microphone}"] if microphone else []
        for flag in flags:
            options.add_argument(f"--{flag}")
        options.add_experimental_option("prefs", {"download.default_directory": str(folder)})
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(options, webdriver.ChromeService(program("chromedriver")))
        self.order("Page.addScriptToEvaluateOnNewDocument", source=RADIO)
        self.resize(390, 844)
        self.driver.get(url)

    def order(self, command, **values):
        return self.driver.execute_cdp_cmd(command, values)

    def run(self, script, *values):
        return self.driver.execute_script(script, *values)

    def resize(self, width, height):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}
        self.order("Emulation.setDeviceMetricsOverride", **size)

    def wait(self, condition):
        waiting = WebDriverWait(self.driver, 60, 0.05, [WebDriverException])
        return waiting.until(lambda _: condition())

    def find(self, selector):
        def shown():
            element = self.driver.find_element(By.CSS_SELECTOR, selector)
            return element.is_displayed() and element.is_enabled() and element

        return self.wait(shown)

    def tap(self, selector):
        def tapped():
            element = self.find(selector)
            self.run("arguments[0].scrollIntoView({block: 'center'})", element)
            return element.click() is None

        self.wait(tapped)

    def type(self, name, text):
        self.find(f'[name="{name}"]').send_keys(text)

    def sees(self, text):
        self.wait(lambda: text in self.driver.find_element(By.TAG_NAME, "body").text)

    def log_in(self, name):
        self.type("user", name)
        self.type("password", PASSWORD)
        self.tap("#login button")
        self.find("#log-out")

    def kept(self):
        """How many exams are stored on the phone."""
        return self.driver.execute_async_script(
            """indexedDB.open("hfscope").onsuccess = ({ target }) => {
                 const count = target.result.transaction("outbox").objectStore("outbox").count();
                 count.onsuccess = () => arguments[0](count.result);
               };"""
        )

    def picture(self, name):
        """For a person to look at, when HFSCOPE_PICTURES names a folder."""
        assert self.run("return document.documentElement.scrollWidth <= visualViewport.width + 1")
        if folder := os.environ.get("HFSCOPE_PICTURES"):
            self.driver.save_screenshot(f"{folder}/phone-{name}.png")

    def faults(self):
        return [e["message"] for e in self.driver.get_log("browser") if e["source"] != "network"]
