import { coded, decline, type Method, success } from "../method.js";
import { idOf } from "../values.js";
import { requestsOf } from "./requests.js";

const NO_DAEMON = "Only VCL's own daemon calls this, and Carrel has none.";

/** Saving a seat as a revision of its image. */
export const captureMethods: Record<string, Method> = {
	autoCapture(call, value) {
		const { by, revisions } = call.staff;
		if (!by.managesSome("image")) decline(47, "You manage no images.");
		const request =
			requestsOf(call).find(({ id }) => id === idOf(value)) ?? decline(52, "You have no such reservation.");
		if (request.state !== "inuse") decline(51, "The reservation is not in use.");
		if (request.live?.parts.length) decline(48, "A reservation of several machines cannot be captured.");
		if (request.purpose !== "capture")
			decline(49, "Only a seat that was reserved to change its image can be captured.");
		coded({ other: 49 }, () => revisions.capture(request.id, "Captured through the API"));
		return success();
	},

	finishBaseImageCapture: () => decline(89, NO_DAEMON),
	checkCryptSecrets: () => decline(99, NO_DAEMON),
};
