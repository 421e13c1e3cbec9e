import { setFlagsFromString } from "node:v8";

/** Keeps V8 from setting 32 MB aside for new objects, as it does for the mere loading of the modules. */
export function holdHeap(): void {
	setFlagsFromString("--semi-space-growth-factor=1");
}

/** Lets that space grow with the load again. Older objects are collected at 1.5× of what is live, where V8 would wait for 4×. */
export function releaseHeap(): void {
	setFlagsFromString("--semi-space-growth-factor=2");
	setFlagsFromString("--heap-growing-percent=50");
}
