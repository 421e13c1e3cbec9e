import { type SiteMap, section } from "../web/registry.js";
import { modes as connect } from "./connect/modes.js";
import { modes as example } from "./example/modes.js";
import { modes as preferences } from "./preferences/modes.js";
import { modes as reservations } from "./reservations/modes.js";
import { modes as signIn } from "./sign-in/modes.js";

/** Every section, in the order of the navigation. */
export const siteMap: SiteMap = {
	sections: [
		section(signIn, () => import("./sign-in/handlers.js")),
		section(reservations, () => import("./reservations/handlers.js")),
		section(connect, () => import("./connect/handlers.js")),
		section(example, () => import("./example/handlers.js"), { enabled: (settings) => settings.example.enabled }),
		section(preferences, () => import("./preferences/handlers.js")),
	],
	home: reservations.reservations,
	signIn: signIn.selectauth,
	signOut: signIn.signOut,
};
