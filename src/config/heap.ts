import { setFlagsFromString } from "node:v8";

/** Keeps V8 from setting 32 MB aside for new objects, as it does for the mere loading of the modules. */
export function holdHeap(): void {
	setFlagsFromString("--semi-space-growth-factor=1");
}

/** Lets that space grow with the load again, as it does by default. */
export function releaseHeap(): void {
	setFlagsFromString("--semi-space-growth-factor=2");
}
