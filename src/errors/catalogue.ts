import type { ContentfulStatusCode } from "hono/utils/http-status";

/** What the site says about one kind of error. */
export interface CatalogueEntry {
	status: ContentfulStatusCode;
	title: string;
	advice: string;
}

/** Every error that Carrel can report. Programs rely on the codes, so a code is never renamed. */
export const catalogue = {
	// Requests
	"not-found": {
		status: 404,
		title: "Page not found",
		advice: "Check the address, or start again from the home page.",
	},
	"malformed-request": {
		status: 400,
		title: "The request could not be read",
		advice: "Reload the page and try again.",
	},
	"wrong-method": {
		status: 405,
		title: "This address cannot be opened that way",
		advice: "Go back to the page that has the button, and use the button.",
	},
	"too-large": {
		status: 413,
		title: "Too much was sent",
		advice: "Shorten what you entered and try again.",
	},
	"cross-site": {
		status: 403,
		title: "The request came from another site",
		advice: "Open this site yourself and try again. Behind a proxy, the admin should check the public_url setting.",
	},
	"invalid-input": {
		status: 422,
		title: "Check what you entered",
		advice: "Correct it and try again.",
	},
	forbidden: {
		status: 403,
		title: "You do not have access to this",
		advice: "If you should have, ask the people who run the lab.",
	},

	// Continuations
	"offer-missing": {
		status: 403,
		title: "This page cannot be opened directly",
		advice: "Start from the home page and follow the links there.",
	},
	"offer-invalid": {
		status: 403,
		title: "This link or form is not valid",
		advice: "It may be incomplete, or meant for someone else. Start again from the home page.",
	},
	"offer-expired": {
		status: 410,
		title: "This page has expired",
		advice: "Its data is no longer kept. Go back and start again.",
	},
	"offer-spent": {
		status: 409,
		title: "That form was sent twice, or its page was out of date",
		advice: "Nothing was done twice. This is how things stand now.",
	},
	"not-offered": {
		status: 400,
		title: "That choice was not on offer",
		advice: "Reload the page and pick one of its choices.",
	},

	// Signing in
	"wrong-password": {
		status: 403,
		title: "The username or password is wrong",
		advice: "Check both and try again. Capital letters matter in a password.",
	},
	throttled: {
		status: 429,
		title: "Too many wrong tries",
		advice: "Wait, then try again.",
	},
	"too-fast": {
		status: 429,
		title: "Too many requests",
		advice: "Wait for a minute, then try again.",
	},
	"account-disabled": {
		status: 403,
		title: "This account is disabled",
		advice: "Ask the people who run the lab to enable it.",
	},
	"account-unusable": {
		status: 403,
		title: "Your institution does not let this account sign in",
		advice: "Ask its help desk.",
	},
	"wrong-code": {
		status: 403,
		title: "That code is wrong, or has been used",
		advice: "Wait for your app's next code, and try that",
	},
	"no-such-method": {
		status: 404,
		title: "This lab has no such way to sign in",
		advice: "Go back, and choose one of those that it has.",
	},
	"method-down": {
		status: 503,
		title: "The sign-in service is not available",
		advice: "This is not about your password. Try again in a few minutes, or tell the people who run the lab.",
	},
	"answer-refused": {
		status: 403,
		title: "The sign-in service did not confirm who you are",
		advice: "You may have cancelled, or its answer was too old or not valid. Go back and sign in again.",
	},
	"sign-in-expired": {
		status: 410,
		title: "This sign-in has expired, or was not started in this browser",
		advice: "Go back and sign in again. Your browser must accept cookies from this site.",
	},
	"not-in-group": {
		status: 403,
		title: "Your account may not use this lab",
		advice: "You were recognised, but the lab is open only to certain groups. Ask the people who run it.",
	},
	"identity-changed": {
		status: 409,
		title: "This username belonged to another account at your institution",
		advice: "If that was yours too, ask the people who run the lab to relink your account.",
	},
	"cookie-lost": {
		status: 400,
		title: "You were recognised, but the sign-in cookie did not come back",
		advice: "Carrel needs one cookie, VCLAUTH, to know that you are signed in.",
	},
	"setup-closed": {
		status: 410,
		title: "This setup link no longer works",
		advice: "If the site has an admin, sign in. If not, use the link that Carrel printed at its latest start.",
	},
	"name-taken": {
		status: 409,
		title: "That name is taken",
		advice: "Choose another.",
	},

	// Booking
	"no-right": {
		status: 403,
		title: "You may not reserve this environment",
		advice: "If you need it, ask your teacher or the people who run the lab.",
	},
	"no-computers": {
		status: 409,
		title: "No computer can run this environment",
		advice: "Try later, or tell the people who run the lab.",
	},
	"in-the-past": {
		status: 422,
		title: "That time has passed",
		advice: "Choose a later time.",
	},
	"too-far-ahead": {
		status: 422,
		title: "That is too far ahead",
		advice: "Choose an earlier day.",
	},
	"too-long": {
		status: 422,
		title: "That is longer than you may reserve",
		advice: "Choose a shorter time.",
	},
	"too-many": {
		status: 409,
		title: "You already have a reservation at that time",
		advice: "End or move it, or choose another time.",
	},
	closed: {
		status: 409,
		title: "The lab is closed for some or all of that time",
		advice: "Choose a time within its opening hours.",
	},
	full: {
		status: 409,
		title: "Every seat is taken at that time",
		advice: "Choose another time.",
	},
	maintenance: {
		status: 409,
		title: "The lab is down for maintenance then",
		advice: "Choose a time before or after it.",
	},
	"over-quota": {
		status: 409,
		title: "That is more than your hours for the week",
		advice: "Choose a shorter time, or another week.",
	},
	"already-waiting": {
		status: 409,
		title: "You are already waiting for a seat at that time",
		advice: "Leave that waitlist first.",
	},
	"does-not-fit": {
		status: 409,
		title: "There are not enough seats for the whole block",
		advice: "Skip the dates that do not fit, or ask for fewer seats or other times.",
	},
	"reservation-over": {
		status: 410,
		title: "This reservation is over",
		advice: "Make a new one if you need more time.",
	},
	"already-started": {
		status: 409,
		title: "This reservation has started",
		advice: "You can still extend it or end it.",
	},
	"not-ready": {
		status: 409,
		title: "Your machine is not ready",
		advice: "Your reservations show how far it has come.",
	},
	"too-many-connections": {
		status: 429,
		title: "This reservation has too many open connections",
		advice: "Close one and try again.",
	},
	"cannot-connect": {
		status: 409,
		title: "That part of your machine could not be reached",
		advice: "Try again, or tell the people who run the lab.",
	},
	"no-such-file": {
		status: 404,
		title: "There is no such file or folder in your home",
		advice: "It may have been moved or deleted since. A link cannot be opened from here.",
	},

	// Managing
	gone: {
		status: 404,
		title: "That no longer exists",
		advice: "Someone may have deleted it. Go back to the list.",
	},
	"edit-conflict": {
		status: 409,
		title: "Someone else changed this in the meantime",
		advice: "Nothing was saved. Check their change, and make yours again.",
	},
	"not-yours-to-give": {
		status: 403,
		title: "You can only give or take what you hold yourself",
		advice: "Ask someone who holds it.",
	},
	"last-admin": {
		status: 409,
		title: "The lab would have no admin left",
		advice: "First make someone else an admin, and let them sign in.",
	},
	"still-needed": {
		status: 409,
		title: "Something still depends on this",
		advice: "Change that first.",
	},
	"read-only": {
		status: 403,
		title: "You are viewing the site as someone else",
		advice: "Nothing can be changed or connected to from this view, and their files stay private. Stop viewing first.",
	},
	"invitation-closed": {
		status: 410,
		title: "This link no longer works",
		advice:
			"If you have chosen your password, go back and sign in. If not, ask the people who run the lab for a new link.",
	},
	"unreadable-file": {
		status: 422,
		title: "The file could not be read",
		advice: "Save it as CSV or as an Excel workbook, and try again.",
	},

	// APIs
	"not-authenticated": {
		status: 401,
		title: "The API token is missing, wrong, expired or revoked",
		advice: "Make a token under Preferences, and send it as “Authorization: Bearer TOKEN”.",
	},
	"unsupported-type": {
		status: 415,
		title: "The request is not in a form that is taken here",
		advice: "Send JSON in UTF-8, with “Content-Type: application/json”.",
	},
	"key-reused": {
		status: 422,
		title: "This idempotency key was used for another request",
		advice: "Send a new key with each new request.",
	},

	// Hosting
	"folder-in-use": {
		status: 409,
		title: "The data folder already holds a site",
		advice: "Name a new or empty folder with --data.",
	},
	"bad-setting": {
		status: 500,
		title: "A setting is wrong",
		advice: "Correct it and start Carrel again.",
	},
	"cannot-start": {
		status: 500,
		title: "Carrel cannot start",
		advice: "Remove the cause and start it again.",
	},
	"database-busy": {
		status: 503,
		title: "The lab is busy",
		advice: "Nothing was changed. Try again in a moment.",
	},
	"disk-full": {
		status: 507,
		title: "The lab's disk is full",
		advice: "Nothing was changed. Tell the people who run the lab. It works again as soon as there is room.",
	},
	"too-many-sockets": {
		status: 503,
		title: "The lab has too many connections",
		advice: "Try again in a moment.",
	},
	internal: {
		status: 500,
		title: "Something went wrong on our side",
		advice: "Try again. If it keeps happening, give the reference below to the people who run the lab.",
	},
} as const satisfies Record<string, CatalogueEntry>;

export type ErrorCode = keyof typeof catalogue;
