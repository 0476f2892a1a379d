"""MkDocs hooks that free the site from the network. They typeset the formulas during the build,
so that one that does not parse is an error, and they let the search work from local files.
They also show a picture's description as its caption."""

import html
import json
import re
import subprocess
from pathlib import Path
from typing import Any

from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File

KATEX = Path("/usr/share/javascript/katex")
FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
PICTURE = re.compile(r'<p>(<img alt="([^"]*)"[^>]*>)</p>')
TYPESET = """
const katex = require(process.argv[1]);
const formulas = JSON.parse(require("fs").readFileSync(0, "utf8"));
console.log(JSON.stringify(
  formulas.map(([text, displayMode]) => katex.renderToString(text, {displayMode}))));
"""


def on_files(files: Any, config: Any) -> Any:
    for path in [KATEX / "katex.min.css", *KATEX.glob("fonts/*.woff2")]:
        name = f"katex/{path.relative_to(KATEX)}"
        files.append(File.generated(config, name, abs_src_path=str(path)))
    return files


def on_page_content(content: str, page: Any, **_: Any) -> str:
    captioned = PICTURE.sub(r"<figure>\1<figcaption>\2</figcaption></figure>", content)
    return with_formulas_typeset(captioned, page)


def with_formulas_typeset(content: str, page: Any) -> str:
    formulas = [(html.unescape(text), tag == "div") for tag, text in FORMULA.findall(content)]
    if "$" in re.sub(r"<code.*?</code>", "", content, flags=re.DOTALL):
        raise PluginError(f"{page.file.src_uri} has a $ that opens or closes no formula")
    if not formulas:
        return content
    command = ["node", "-e", TYPESET, str(KATEX / "katex.js")]
    done = subprocess.run(command, input=json.dumps(formulas), capture_output=True, text=True)
    if done.returncode != 0:
        reasons = re.findall("KaTeX parse error: .*", done.stderr)
        raise PluginError(f"{page.file.src_uri}: {reasons[-1] if reasons else done.stderr}")
    typeset = iter(json.loads(done.stdout))
    return FORMULA.sub(lambda _: str(next(typeset)), content)


def on_post_build(config: Any) -> None:
    """Browsers start no worker from a local file, but do from a copy of its text in memory."""
    site = Path(config.site_dir)
    [worker] = site.glob("assets/javascripts/workers/search.*.js")
    address = f"URL.createObjectURL(new Blob([{json.dumps(worker.read_text())}]))"
    (site / "iframe-worker.js").write_text(
        f"Worker = class extends Worker {{ constructor() {{ super({address}) }} }}"
    )
