# How Quarto renders the pages that nbdev has processed. The title and the page order are in
# ../_quarto.yml.
# Our processor writes _downloads.yml, which has the files that the site offers added at the end.
metadata-files: [../_quarto.yml, _downloads.yml]

project:
  type: website
  output-dir: _docs
  resources: [mathjax/**, static/*.js]

format:
  html:
    theme: default  # the others fetch a font from the network
    css: [static/site.css, static/quarto.css]
    include-after-body:
      text: |
        <script src="/static/layout.js"></script>
        <script src="/static/figures.js"></script>
        <script src="/static/keyboard.js"></script>
    toc: true
    grid:
      body-width: 900px  # room for source lines of 100 characters
      margin-width: 200px  # leaves more of a laptop's screen to wide tables
    include-in-header:
      text: <script src="/static/search.js"></script>
    html-math-method:
      method: mathjax
      url: /mathjax/tex-chtml-full.js
    variables:
      mathjax: false  # only switches off a script from the network, which old browsers needed

website:
  search: true
  page-navigation: true
  sidebar:
    style: docked
    collapse-level: 1
