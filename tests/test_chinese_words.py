"""Words that read as translations to a Chinese engineer stay out of what users see."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
AVOIDED = re.compile("本研究|研究文件|草算|映射表|每 1 [个件只]")
"""For these the product says 本次核算, 核算文件, 试算, 导入设置表 and 每个."""
FORMER = re.compile('former_|zh = "按您的映射表"')
"""What an earlier release wrote, and cfp must still recognise."""


def test_no_message_or_page_has_them():
    patterns = ("core/src/**/words/*.toml", "plugins/*/src/**/words/*.toml", "docs/**/*.zh.md")
    files = [file for pattern in (*patterns, "*.zh.md") for file in ROOT.glob(pattern)]
    assert len(files) > 100
    found = [
        (file.name, line)
        for file in files
        for line in file.read_text("utf-8").splitlines()
        if AVOIDED.search(line) and not FORMER.match(line)
    ]
    assert found == []
