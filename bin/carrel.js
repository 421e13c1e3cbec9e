#!/usr/bin/env node
import { holdHeap } from "../dist/src/config/heap.js";

holdHeap();
await import("../dist/src/cli/main.js");
