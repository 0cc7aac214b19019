#!/usr/bin/env node
// This folder is CommonJS, since starting Node's loader of ES modules takes a quarter as long as Node's own start.
require("../dist/launch.cjs");
