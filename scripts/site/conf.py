"""Sphinx settings. The title and the order of pages come from _quarto.yml."""

author = "The lmfdb developers"
copyright = "2026 onwards, the lmfdb developers"
extensions = ["myst_nb", "sphinx-mathjax-offline"]

nb_execution_mode = "off"
nb_render_markdown_format = "myst"
myst_enable_extensions = ["deflist", "dollarmath"]
myst_heading_anchors = 3
myst_title_to_header = True

html_theme = "sphinx_book_theme"
# Each page offers its own source. The theme would offer the copy that was rewritten for Sphinx.
html_theme_options = {"use_download_button": False, "navbar_persistent": []}
html_copy_source = False
html_context = {"default_mode": "light"}
html_static_path = ["static"]
html_css_files = ["site.css", "sphinx.css"]
html_js_files = ["search.js", "layout.js", "figures.js", "keyboard.js"]
