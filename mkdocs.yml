# The manual as a site. scripts/build-manual builds it.
site_name: hjsolve
site_dir: build/manual

theme:
  name: material
  font: false # Web fonts would need a network.
  features: [navigation.tabs, navigation.footer, search.highlight, content.code.copy]
  palette: { primary: blue grey, accent: indigo }
extra_css: [katex/katex.min.css, manual.css]
plugins: [offline, search]
hooks: [scripts/manual_site.py]
# The hooks write this file. Its name keeps the theme from loading such a script from the network.
extra: { polyfills: [iframe-worker.js] }

markdown_extensions:
  - toc: { permalink: true }
  - pymdownx.arithmatex: { generic: true }
  - pymdownx.superfences

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Contents: index.md
  - Start:
      - start/equations.md
      - start/installation.md
      - start/tutorial.md
      - start/choosing.md
      - start/python.md
      - start/moving-over.md
  - Cookbooks:
      - cookbooks/gallery.md
      - cookbooks/etching.md
      - cookbooks/flame.md
      - cookbooks/curvature.md
      - cookbooks/earth.md
      - cookbooks/robot.md
      - cookbooks/geodesics.md
      - cookbooks/route.md
      - cookbooks/safe-set.md
      - cookbooks/noise.md
      - cookbooks/traffic.md
  - Methods:
      - methods/p1.md
      - methods/iterated.md
      - methods/filtered.md
      - methods/adaptation.md
      - methods/steady.md
      - methods/travel-times.md
      - methods/discounted.md
      - methods/surfaces.md
      - methods/central-upwind.md
      - methods/fast-grids.md
      - methods/second-order.md
      - methods/control.md
      - methods/anti-dissipative.md
      - methods/reachability.md
      - methods/impassable.md
      - methods/conservation-laws.md
      - methods/dg.md
      - methods/guards.md
      - methods/estimate.md
  - Reference:
      - reference/commands.md
      - reference/parameter-files.md
      - reference/keys.md
      - reference/formulas.md
      - reference/warnings.md
      - reference/meshes.md
      - reference/grids.md
      - reference/data.md
      - reference/restarts.md
      - reference/parallel.md
      - reference/library.md
      - reference/python.md
  - Verification and performance:
      - verification/exact-solutions.md
      - verification/estimates.md
      - verification/papers.md
      - verification/performance.md
  - Extending:
      - extending/architecture.md
      - extending/add-a-family.md
      - extending/development.md
  - bibliography.md
