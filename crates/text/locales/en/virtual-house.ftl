via-virtual-house = Virtual house
via-virtual-house-note = All the project's modules on one virtual bus, to try “Upload all” with no hardware.
connected-virtual-house = Virtual house
virtual-house-entered = The virtual house is connected. Its lamps and buttons are on the project's page.
virtual-house-note = These modules run only what has been uploaded to them. Until you disconnect, they take the place of the real bus, and their backups and serial numbers stay out of the project.
virtual-house-blank = no program yet
virtual-house-uploaded = That was the virtual house. No real module has changed.
