import { parse } from "node-html-parser";

const squeeze = (text) => text.replace(/\s+/g, " ").trim();

/** Someone with a browser that runs no scripts: it keeps cookies, follows redirects and sends forms. */
export class Visitor {
	cookies = new Map();
	keepsCookies = true;
	response;
	html = "";
	url;

	constructor(
		private fetch,
		private origin = "http://lab.test",
	) {}

	get status() {
		return this.response.status;
	}
	get page() {
		return parse(this.html);
	}
	get text() {
		return squeeze((this.page.querySelector("main") ?? this.page).structuredText);
	}
	get errorCode() {
		return this.page.querySelector("#error-code")?.text;
	}

	/** One request, with no redirect followed. */
	async send(address, init = {}) {
		const cookie = [...this.cookies].map((pair) => pair.join("=")).join("; ");
		const request = { ...init, redirect: "manual", headers: { cookie, ...init.headers } };
		const response = await this.fetch(new URL(address, this.origin).href, request);
		for (const header of this.keepsCookies ? response.headers.getSetCookie() : []) {
			const [, name, value] = /^(.*?)=(.*?)(;|$)/.exec(header);
			if (value) this.cookies.set(name, value);
			else this.cookies.delete(name);
		}
		return response;
	}

	async open(address, init = {}) {
		const response = await this.send(address, init);
		const html = await response.text();
		if (response.status === 303) return this.open(response.headers.get("location"), { headers: init.headers });
		return Object.assign(this, { response, html, url: address });
	}

	post(address, fields, headers = {}) {
		return this.open(address, { method: "POST", body: new URLSearchParams(fields), headers });
	}

	#control(selector, label, within) {
		const scope = within ? this.page.querySelector(within) : this.page;
		return scope?.querySelectorAll(selector).find((control) => squeeze(control.text) === label);
	}

	has(label) {
		return this.#control("a, button", label) !== undefined;
	}

	/** What pressing a button would send. */
	form(label, within?) {
		const button = this.#control("button", label, within);
		if (!button) throw new Error(`There is no "${label}" on this page: ${this.text}`);
		const form = button.closest("form");
		const entries = [];
		for (const control of [...form.querySelectorAll("input[name], select[name], textarea[name]"), button]) {
			const { name, type, value, checked, disabled } = control.attributes;
			if (!name || disabled !== undefined) continue;
			if (control.tagName === "SELECT") {
				const option = control.querySelector("option[selected]") ?? control.querySelector("option");
				if (option) entries.push([name, option.getAttribute("value")]);
			} else if (control.tagName === "TEXTAREA") entries.push([name, control.text.replace(/^\n/, "")]);
			else if (!["radio", "checkbox"].includes(type) || checked !== undefined) entries.push([name, value ?? ""]);
		}
		const fields = {};
		for (const [name, value] of entries) fields[name] = name in fields ? [fields[name], value].flat() : value;
		return { method: form.getAttribute("method") ?? "get", action: form.getAttribute("action"), fields };
	}

	/** Sends a form, with some of its fields changed. */
	submit({ method, action, fields }, changes = {}, headers = {}) {
		const entries = Object.entries({ ...fields, ...changes }).flatMap(([name, value]) =>
			[value ?? []].flat().map((one) => [name, String(one)]),
		);
		if (method === "post") return this.post(action, entries, headers);
		return this.open(`${action}?${new URLSearchParams(entries)}`, { headers });
	}

	press(label, changes = {}, within?) {
		return this.submit(this.form(label, within), changes);
	}

	follow(label, within?) {
		const link = this.#control("a", label, within);
		if (!link) throw new Error(`There is no link "${label}" on this page: ${this.text}`);
		return this.open(link.getAttribute("href"));
	}

	async signIn(login, password) {
		await this.open("/selectauth");
		return this.press("Sign in", { login, password });
	}
}
