"""Each kind of page, opened in headless Chromium. Set TROPHSIM_SCREENSHOTS to a folder to keep pictures of them."""

import json
import os
import shutil
import subprocess
import xml.dom.minidom
from base64 import b64decode
from pathlib import Path

from support import CHAIN, ROOT, Case, sets

HOSTILE = "model.species=['</script><img src=x onerror=alert(1)>', '<b>&amp;', '{a|b} {c}', '\"><svg onload=alert(1)>']"
INSPECT = """JSON.stringify({
  marks: [...document.querySelectorAll("figure")]
    .map((f) => f.dataset.drawn ? f.querySelectorAll("svg path, svg image").length : 0),
  broken: [...document.querySelectorAll("svg path")].filter((p) => /NaN/.test(p.getAttribute("d"))).length,
  injected: document.querySelectorAll("img, b, [onload]").length,
  text: [...document.querySelectorAll("svg text")].map((t) => t.textContent).join("|"),
  height: document.documentElement.scrollHeight})"""
SAVE = """new Promise((done) => {
  URL.createObjectURL = (blob) => { done(blob.text()); return "#"; };
  HTMLAnchorElement.prototype.click = () => {};
  document.querySelector("figure button").click();
})"""


class Browser:
    """Chromium, driven through its debugging pipe."""

    def __init__(self, profile):
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                 "--disable-component-update", "--disable-sync", "--remote-debugging-pipe", "--window-size=1300,900",
                 f"--user-data-dir={profile}"] + ["--no-sandbox"] * (os.geteuid() == 0)
        redirected = ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh"]
        self.process = subprocess.Popen([*redirected, shutil.which("chromium"), *flags],
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.events, self.pending, self.session, self.count = [], b"", {}, 0
        target = self.send("Target.createTarget", url="about:blank")["targetId"]
        self.session = {"sessionId": self.send("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]}
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.send(f"{domain}.enable")

    def receive(self):
        while b"\0" not in self.pending:
            more = self.process.stdout.read1(1 << 20)
            if not more:
                raise EOFError("Chromium closed its pipe")
            self.pending += more
        message, self.pending = self.pending.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def send(self, method, **params):
        self.count += 1
        request = {"id": self.count, "method": method, "params": params} | self.session
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        self.process.stdin.flush()
        while self.receive().get("id") != self.count:
            pass
        return self.events[-1]["result"]

    def open(self, url):
        self.events.clear()
        self.send("Page.navigate", url=url)
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def seen(self, *methods):
        return [event["params"] for event in self.events if event.get("method") in methods]

    def evaluate(self, expression):
        return self.send("Runtime.evaluate", expression=expression, awaitPromise=True)["result"].get("value")

    def close(self):
        self.session = {}
        self.send("Browser.close")
        self.process.communicate()


class Pages(Case):
    def inspect(self, page, least_plots):
        browser = Browser(self.folder / "profile")
        try:
            browser.open(page.as_uri())
            found = json.loads(browser.evaluate(INSPECT))
            if "TROPHSIM_SCREENSHOTS" in os.environ:
                for top in range(0, min(found["height"], 7200), 1800):
                    clip = {"x": 0, "y": top, "width": 1300, "height": min(1800, found["height"] - top), "scale": 1}
                    picture = browser.send("Page.captureScreenshot", captureBeyondViewport=True, clip=clip)["data"]
                    name = page.parent.name if page.stem == "study" else page.stem
                    Path(os.environ["TROPHSIM_SCREENSHOTS"], f"{name}-{top}.png").write_bytes(b64decode(picture))
            self.assertEqual(xml.dom.minidom.parseString(browser.evaluate(SAVE)).documentElement.tagName, "svg")
            for view in ("log", "deviation", "rows", "linear"):
                browser.evaluate(f'document.querySelectorAll("select").forEach((s) => {{ s.value = "{view}"; s.onchange(); }})')
            self.assertEqual(browser.seen("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"), [])
            requests = {event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")}
            self.assertEqual({url for url in requests if not url.startswith("data:")}, {page.as_uri()})
        finally:
            browser.close()
        self.assertGreaterEqual(len(found["marks"]), least_plots)
        self.assertNotIn(0, found["marks"])
        self.assertEqual((found["broken"], found["injected"]), (0, 0))
        return found["text"]

    def report(self, name, least_plots, *command, status=0):
        self.trophsim(*command, "--out", f"{name}.h5", status=status)
        self.trophsim("report", f"{name}.h5")
        return self.inspect(self.folder / f"{name}.html", least_plots)

    def test_runs(self):
        self.assertIn("Deviation from the mean", self.report("chain-run", 4, "run", CHAIN, *sets("time.end=3000")))
        self.assertIn("lynx", self.report("events", 5, "run", ROOT / "runs/predator-prey.yaml"))
        self.report("web-run", 12, "run", ROOT / "runs/food-web.yaml")

    def test_theory(self):
        self.assertIn("Simulated correlation", self.report("chain", 19, "validate", CHAIN))
        self.assertIn("Simulated / expected", self.report("spectra", 21, "validate", CHAIN, "--check", "spectrum"))
        self.report("web", 19, "validate", ROOT / "runs/food-web.yaml")
        self.report("unstable", 5, "analyze", ROOT / "runs/turing.yaml")
        self.report("infeasible", 2, "validate", CHAIN, *sets("model.mortality=0.4"), status=4)

    def test_sweeps(self):
        self.report("grid", 9, "validate", ROOT / "runs/synchrony-grid.yaml")
        self.assertIn("Synchrony", self.report("curves", 6, "analyze", CHAIN, *sets(
            "noise.patches=1", "sweep={model.ma: [1, 10], dispersal.rate: {from: 1e-4, to: 100, points: 25, scale: log}}")))

    def test_studies(self):
        for name, least_plots in (("synchrony", 100), ("cascades", 14), ("body-size", 13)):
            with self.subTest(name):
                self.trophsim("study", name, "--quick")
                self.inspect(self.folder / name / "study.html", least_plots)

    def test_names_stay_text(self):
        text = self.report("names", 10, "analyze", CHAIN, *sets(HOSTILE))
        self.assertIn("<b>&amp;", text)
        self.assertIn("{a|b} {c}", text)

    def test_axes_equal_curves_and_events(self):
        (self.folder / "decay.yaml").write_text(
            "model: {type: lotka-volterra, species: [a, b], growth: [-1, -1], interactions: [[0, 0], [0, 0]]}\n"
            "landscape: {patches: 2}\nstart: [[1e-11, 1e-11], [1e-12, 1e-12]]\ntolerances: {absolute: 1e-40}\n"
            "events: [{type: pulse, at: 5, multiply: 0.5}]\ntime: {end: 15}\n")
        text = self.report("decay", 2, "run", "decay.yaml")
        self.assertIn("a ≈ b", text)
        self.assertIn("pulse: all species × 0.5", text)
        browser = Browser(self.folder / "profile")
        try:
            browser.open((self.folder / "decay.html").as_uri())
            panels = json.loads(browser.evaluate("""{
              const choice = document.querySelector("select"); choice.value = "log"; choice.onchange();
              JSON.stringify([...document.querySelectorAll("figure")].slice(0, 2)
                .map((f) => [...f.querySelectorAll("svg text")].map((t) => t.textContent).filter((t) => /^1e-/.test(t))))}"""))
        finally:
            browser.close()
        # The lowest sample is 1e-12 exp(-15) / 2, or 1.5e-19, and both panels label every decade from there up.
        self.assertEqual([set(labels) for labels in panels], [{f"1e-{k}" for k in range(11, 20)}] * 2)
