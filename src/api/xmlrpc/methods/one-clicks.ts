import { limitsFor } from "../../../lab/booking/limits.js";
import type { OneClick, OneClickDetails } from "../../../lab/one-clicks.js";
import { duration } from "../../../time/words.js";
import { coded, Declined, decline, type Method, success } from "../method.js";
import { idOf, numberOf, type Struct, textOf, type Value } from "../values.js";
import { reservableImage } from "./basics.js";
import { requestsOf } from "./requests.js";

function detailsOf(name: Value, imageId: Value, minutes: Value, autoLogin: Value): OneClickDetails {
	const choice = { imageId: idOf(imageId), minutes: numberOf(minutes) ?? 0 };
	return { ...choice, name: textOf(name), autoLogin: numberOf(autoLogin) === 1 };
}

function describe({ name, image, minutes, autoLogin }: OneClick): Struct {
	const ofImage = { imageid: String(image.id), imagename: image.prettyname, ostype: image.osType };
	return { name, ...ofImage, duration: String(minutes), autologin: autoLogin ? "1" : "0" };
}

/** Saved choices of image and length. */
export const oneClickMethods: Record<string, Method> = {
	getOneClickParams: ({ lab, user }, id) =>
		success(describe(coded({ gone: 95 }, () => lab.oneClicks.get(user, idOf(id))))),

	getOneClicks(call) {
		const { lab, user, clock } = call;
		const running = requestsOf(call).filter(
			({ live, role, start }) => live && role === "owner" && start <= clock.now(),
		);
		const oneclicks = lab.oneClicks.of(user).map((oneClick) => {
			const ids = running.filter(({ image }) => image.id === oneClick.imageId).map(({ id }) => id);
			const requestid = ids.length > 0 ? String(Math.max(...ids)) : "";
			return { oneclickid: String(oneClick.id), ...describe(oneClick), requestid, reqcount: String(ids.length) };
		});
		return success({ oneclicks });
	},

	addOneClick({ lab, user }, name, imageId, minutes, autoLogin) {
		const details = detailsOf(name, imageId, minutes, autoLogin);
		return success({ oneclickid: coded({ other: 93 }, () => lab.oneClicks.add(user, details)) });
	},

	editOneClick(call, id, name, imageId, minutes, autoLogin) {
		const { lab, user, staff, settings } = call;
		const most = limitsFor(staff.by.rights, reservableImage(call, imageId, 92), settings.limits).initialMinutes;
		const save = (): OneClick => lab.oneClicks.save(user, idOf(id), detailsOf(name, imageId, minutes, autoLogin));
		try {
			return success(describe(coded({ "invalid-input": 96, "too-long": 97, gone: 95, other: 98 }, save)));
		} catch (error) {
			if (!(error instanceof Declined) || error.reply.errorcode !== 97) throw error;
			return decline(97, error.message, { maxduration: duration(most) });
		}
	},

	deleteOneClick({ lab, user }, id) {
		coded({ gone: 95 }, () => lab.oneClicks.delete(user, idOf(id)));
		return success();
	},
};
