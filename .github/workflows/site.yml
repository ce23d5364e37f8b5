# Publishes the course's site to GitHub Pages.
#
# UNTRIED: this file has never run on GitHub. `so3 site` itself is tested. See docs/site.md.
#
# In the repository's Settings > Pages, set the source to "GitHub Actions". The repository holds the
# solutions, and the site does not.
name: Site

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: site
  cancel-in-progress: false

env:
  # Where so3ref's source is. In a course's own repository, name a copy of it, or its wheel.
  SO3REF: .

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install "${SO3REF}[site]"
      - run: so3 site _site
      - uses: actions/upload-pages-artifact@v3
        with:
          path: _site

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4
