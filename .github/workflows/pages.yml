# Publishes the book on the archive's data, with its PDF. docs/publishing.md has the steps.
name: Publish the book

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    outputs:
      colab: ${{ steps.colab.outputs.wanted }}
    env:
      DEBTBOOK_CACHE: .cache
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
      - uses: actions/cache@v6
        with:
          path: .cache
          key: archive-${{ hashFiles('data/archive.json') }}
      - run: pip install --requirement requirements-pdf.txt .
      - run: debtbook build --data archive
      - run: debtbook pdf
      - id: colab
        name: See whether the pages have a button for Colab
        run: |
          if grep --quiet 'https://colab.research.google.com/github/' _build/html/chapters/*.html; then
            echo wanted=yes >> "$GITHUB_OUTPUT"
          fi
      - if: steps.colab.outputs.wanted
        uses: actions/upload-artifact@v7
        with:
          name: notebooks
          path: _build/html/downloads/*.ipynb
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5

  # Colab opens only notebooks that are in a repository, so a branch holds those of the last build.
  colab:
    needs: build
    if: needs.build.outputs.colab
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - run: git switch --orphan colab-notebooks
      - uses: actions/download-artifact@v8
        with:
          name: notebooks
      - run: |
          git add ./*.ipynb
          git -c user.name="github-actions[bot]" \
            -c user.email="41898282+github-actions[bot]@users.noreply.github.com" \
            commit --message "Notebooks built from $GITHUB_SHA"
          git push --force origin colab-notebooks
