# Fails when a provider has changed its service, or a chapter cannot run on the newest data.
name: Build on the latest data

on:
  schedule:
    - cron: "17 5 3 * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
      - run: pip install --requirement requirements.txt .
      - run: debtbook build --data latest
        env:
          FRED_API_KEY: ${{ secrets.FRED_API_KEY }}
      - uses: actions/upload-artifact@v7
        with:
          name: book-on-the-latest-data
          path: _build/html
          retention-days: 35
