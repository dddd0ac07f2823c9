"""A simulated user of the desk, whose browser can only follow links and submit forms."""

import lxml.html


class Visitor:
    def __init__(self, client):
        self.client = client

    def get(self, address, **parameters):
        return self.send("GET", address, **({"params": parameters} if parameters else {}))

    def send(self, method, address, **options):
        """Send a request and return the page that it ends on, after any redirects and progress pages."""
        response = self.client.request(method, address, follow_redirects=True, timeout=120, **options)
        while "Refresh" in response.headers:
            response = self.client.get(response.url, follow_redirects=True, timeout=120)
        return Page(self, response)

    def package(self, name):
        return self.get("/package", name=name)

    def decide(self, name, **fields):
        """Fill in a package's decision form, confirm the preview, and return the resulting page."""
        preview = self.package(name).press("Show what would result", by="Jörg", **fields)
        return preview.press("Save the decision")


class Page:
    def __init__(self, visitor, response):
        self._visitor, self.response, self.status = visitor, response, response.status_code

    @property
    def root(self):
        return lxml.html.fromstring(self.response.text)

    @property
    def text(self):
        return self.texts("//main")[0]

    def texts(self, path):
        """Return the text of each element that an XPath selects, with its white space normalised."""
        return [" ".join(" ".join(each.itertext()).split()) for each in self.root.xpath(path)]

    def value(self, name):
        """Return the value of the first form field with this name."""
        return self.root.xpath("//main//*[@name=$name]", name=name)[0].value

    def follow(self, words):
        """Follow the first link whose text contains these words."""
        links = self.root.xpath("//main//a[contains(normalize-space(), $words)]/@href", words=words)
        assert links, f"no link “{words}” in: {self.text}"
        return self._visitor.get(links[0])

    def press(self, words, file=None, **fields):
        """Submit the form of the first button with these words, with `fields` filled in. `file` is (name, content)."""
        buttons = self.root.xpath("//main//button[contains(normalize-space(), $words)]", words=words)
        assert buttons, f"no button “{words}” in: {self.text}"
        form, values = next(buttons[0].iterancestors("form")), {}
        for empty in form.xpath(".//input[@type='radio'][@value='']"):
            empty.drop_tree()  # lxml would send it as "on".
        for name, value in form.form_values():
            values.setdefault(name, []).append(value)
        values |= fields | ({buttons[0].get("name"): buttons[0].get("value")} if buttons[0].get("name") else {})
        if form.method == "GET":
            return self._visitor.get(form.action, **values)
        return self._visitor.send("POST", form.action, data=values, files={"file": file} if file else None)
