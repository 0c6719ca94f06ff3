# The help.

help = Help
help-on-this = Help on this
help-search = Search the help
help-back = Back
help-contents = Contents
help-close = Close the help
help-guide = Guide
help-reference = Reference
help-on-this-page = On this page
help-found = Search results
help-nothing-found = Nothing found. Try another word, or look in the contents.
help-page-in-english = This page is in English only.
help-reference-in-english = The reference is in English, except for the library of blocks.
help-no-topic = The help has nothing on that. Try the search.
help-not-loaded = The help could not be loaded.
    .hint = Check the network, and try again.
