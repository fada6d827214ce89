# Read by `debtbook build`, which executes the chapters first. Jupyter Book only renders.
title: Debt, Deficits and Convergence
author: the debtbook developers
copyright: "2026"
only_build_toc_files: true
bibtex_bibfiles: [references.bib]

# With the repository's address, chapters get buttons for Binder and Colab, and downloaded
# notebooks install the package from it. docs/publishing.md has more.
repository:
  url: ""
  branch: main
html:
  # The site's address, if it is not the repository's GitHub Pages.
  baseurl: ""

execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

latex:
  use_jupyterbook_latex: false

sphinx:
  config:
    python_use_unqualified_type_names: true
    # Jupyter Book's own list, less the extensions that call other hosts.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - sphinxcontrib.bibtex
      - sphinx_exercise
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - debtbook.build.sphinx_extension
    language: en
    bibtex_reference_style: round
    bibtex_default_style: plain
    mathjax_path: mathjax/tex-chtml.js
    # The menu would offer renderers that the site does not carry.
    mathjax3_config:
      options: {enableMenu: false}
    # A solution is printed only if the reader has opened it.
    togglebutton_open_on_print: false
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    autodoc_typehints: none
    add_module_names: false
    autodoc_member_order: bysource
    # Parameters, and attributes, that share a description keep one entry.
    napoleon_use_param: false
    napoleon_custom_sections: [[Attributes, params_style]]
    html_copy_source: false
    html_extra_path: [_extra]
    # Summaries fetch each page, which a browser refuses when the site is opened from a folder.
    html_show_search_summary: false
    html_theme_options:
      search_bar_text: Search this book
      home_page_in_toc: true
      use_download_button: false
      use_fullscreen_button: false
      navigation_with_keys: false
      navbar_persistent: []
    html_context:
      default_mode: auto
