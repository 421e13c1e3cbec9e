import { type SiteMap, section } from "../web/registry.js";
import { modes as affiliations } from "./affiliations/modes.js";
import { modes as allReservations } from "./all-reservations/modes.js";
import { modes as api } from "./api/modes.js";
import { modes as audit } from "./audit/modes.js";
import { modes as blocks } from "./blocks/modes.js";
import { modes as computers } from "./computers/modes.js";
import { modes as connect } from "./connect/modes.js";
import { modes as example } from "./example/modes.js";
import { modes as files } from "./files/modes.js";
import { modes as groups } from "./groups/modes.js";
import { modes as hosts } from "./hosts/modes.js";
import { modes as images } from "./images/modes.js";
import { modes as maintenance } from "./maintenance/modes.js";
import { modes as notifications } from "./notifications/modes.js";
import { modes as preferences } from "./preferences/modes.js";
import { modes as privileges } from "./privileges/modes.js";
import { modes as reports } from "./reports/modes.js";
import { modes as reservations } from "./reservations/modes.js";
import { modes as schedules } from "./schedules/modes.js";
import { modes as secondFactor } from "./second-factor/modes.js";
import { modes as servers } from "./servers/modes.js";
import { modes as signIn } from "./sign-in/modes.js";
import { modes as signInMethods } from "./sign-in-methods/modes.js";
import { modes as suggestions } from "./suggestions/modes.js";
import { modes as timetable } from "./timetable/modes.js";
import { modes as users } from "./users/modes.js";

/** Every section, in the order of the navigation. */
export const siteMap: SiteMap = {
	sections: [
		section(signIn, () => import("./sign-in/handlers.js")),
		section(reservations, () => import("./reservations/handlers.js")),
		section(servers, () => import("./servers/handlers.js")),
		section(connect, () => import("./connect/handlers.js")),
		section(timetable, () => import("./timetable/handlers.js")),
		section(files, () => import("./files/handlers.js")),
		section(example, () => import("./example/handlers.js"), { enabled: (settings) => settings.example.enabled }),
		section(preferences, () => import("./preferences/handlers.js")),
		section(secondFactor, () => import("./second-factor/handlers.js"), { under: preferences.preferences }),
		section(notifications, () => import("./notifications/handlers.js"), { under: preferences.preferences }),
		section(api, () => import("./api/handlers.js"), { under: preferences.preferences }),
		section(reports, () => import("./reports/handlers.js")),
		section(blocks, () => import("./blocks/handlers.js")),
		section(privileges, () => import("./privileges/handlers.js")),
		section(groups, () => import("./groups/handlers.js")),
		section(images, () => import("./images/handlers.js")),
		section(computers, () => import("./computers/handlers.js")),
		section(hosts, () => import("./hosts/handlers.js")),
		section(schedules, () => import("./schedules/handlers.js")),
		section(users, () => import("./users/handlers.js")),
		section(signInMethods, () => import("./sign-in-methods/handlers.js")),
		section(affiliations, () => import("./affiliations/handlers.js")),
		section(allReservations, () => import("./all-reservations/handlers.js")),
		section(maintenance, () => import("./maintenance/handlers.js")),
		section(audit, () => import("./audit/handlers.js")),
		section(suggestions, () => import("./suggestions/handlers.js")),
	],
	home: reservations.reservations,
	signIn: signIn.selectauth,
	signOut: signIn.signOut,
	stopViewing: signIn.stopViewing,
	secondFactor: secondFactor.secondFactor,
};
