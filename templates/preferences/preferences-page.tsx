import type { SshKey } from "../../src/lab/preferences.js";
import { counted, type LocalTime } from "../../src/time/words.js";
import { type FormState, TextArea, TextField } from "../components/form.js";
import { NewPasswordFields } from "../components/new-password.js";
import { type Offer, OfferForm } from "../components/offer.js";
import { ZoneField } from "../components/zone-field.js";
import type { Html } from "../html.js";
import { Editor, type Failed, Heading, Panel } from "../manage/frame.js";
import { RowButton, Table } from "../manage/list.js";

interface SignedInAt {
	address: string;
	userAgent: string;
	createdAt: number;
	isThis: boolean;
}

interface PreferencesProps extends Failed {
	login: string;
	form: FormState;
	keys: SshKey[];
	signIns: SignedInAt[];
	time: LocalTime;
	/** False for someone whose institution signs them in. */
	secondFactor: { isOn: boolean; href: string } | false;
	notifications: string;
	myData: string;
	apiTokens: { count: number; href: string };
	offers: Record<"profile" | "password" | "addKeys" | "removeKey" | "signOut", Offer>;
}

/** Each browser also claims to be those that it descends from, so the order matters. */
function browserOf(userAgent: string): string {
	const first = (names: Record<string, string>): string | undefined =>
		Object.entries(names).find(([mark]) => userAgent.includes(mark))?.[1];
	const browser = first({ "Edg/": "Edge", "Firefox/": "Firefox", "Chrome/": "Chrome", "Safari/": "Safari" });
	const system = first({
		Android: "Android",
		iPhone: "iPhone",
		iPad: "iPad",
		Windows: "Windows",
		"Mac OS": "macOS",
		CrOS: "ChromeOS",
		Linux: "Linux",
	});
	return [browser ?? "A browser", system].filter(Boolean).join(" on ");
}

/** What a user can set for themselves. */
export function PreferencesPage(props: PreferencesProps): Html {
	const { login, form, keys, signIns, time, offers, secondFactor, edit, other } = props;
	return (
		<>
			<Heading title="Preferences" about={`You sign in as ${login}.`} failed={edit ?? other} />
			<div class="columns even">
				<div class="stack">
					<Panel
						title="About you"
						about={!secondFactor && "Your institution keeps your password, and may update your name when you sign in."}
					>
						<Editor offer={offers.profile}>
							<div class="row fields">
								<TextField form={form} name="firstName" label="First name" autocomplete="given-name" />
								<TextField form={form} name="lastName" label="Last name" autocomplete="family-name" />
							</div>
							<ZoneField
								form={form}
								hint={`You see and enter times in this zone. It is ${time.moment(time.now)} there now.`}
							/>
						</Editor>
					</Panel>
					<Panel
						title="Mail and calendar"
						about="Choose what you are mailed, and get your reservations in your calendar."
					>
						<p>
							<a class="button" href={props.notifications}>
								Set up mail and calendar
							</a>
						</p>
					</Panel>
					{secondFactor && <Password {...props} />}
					{secondFactor && (
						<Panel title="Second factor" about="A code from an app on your phone, as well as your password.">
							<p class="row spread">
								<span class={`badge ${secondFactor.isOn ? "good" : "plain"}`}>{secondFactor.isOn ? "On" : "Off"}</span>
								<a class="button" href={secondFactor.href}>
									{secondFactor.isOn ? "Change it" : "Set it up"}
								</a>
							</p>
						</Panel>
					)}
				</div>
				<div class="stack">
					<Panel title="SSH keys" about="With a key, you can connect to your machines without a password.">
						<OfferForm offer={offers.removeKey}>
							<Table
								label="Your keys"
								rows={keys}
								empty="You have no keys yet."
								columns={[
									{
										title: "Key",
										cell: (key) => (
											<>
												{key.comment || key.type}
												<code class="hint long">{key.fingerprint}</code>
											</>
										),
									},
									{
										title: "Remove",
										kind: "control",
										cell: (key) => (
											<RowButton row={key.id} of={key.comment || key.type}>
												Remove
											</RowButton>
										),
									},
								]}
							/>
						</OfferForm>
						<Editor offer={offers.addKeys} verb="Add key">
							<TextArea
								form={other}
								name="keys"
								label="Public key"
								hint="The content of a file such as ~/.ssh/id_ed25519.pub."
							/>
						</Editor>
					</Panel>
					<Panel title="Where you are signed in">
						<OfferForm offer={offers.signOut}>
							<Table
								label="Your sign-ins"
								rows={signIns}
								empty="Nowhere."
								columns={[
									{
										title: "Browser",
										cell: (one) => (
											<>
												{browserOf(one.userAgent)}
												<span class="hint long">{one.address}</span>
											</>
										),
									},
									{ title: "Since", cell: (one) => time.moment(one.createdAt) },
									{
										title: "End",
										kind: "control",
										cell: (one) =>
											one.isThis ? (
												<span class="badge good">This one</span>
											) : (
												<RowButton row={signIns.indexOf(one)} of={`the sign-in at ${one.address}`}>
													End
												</RowButton>
											),
									},
								]}
							/>
						</OfferForm>
					</Panel>
					<Panel title="API tokens" about="With a token, a script can do what you can do here.">
						<p class="row spread">
							<span class="badge plain">{counted(props.apiTokens.count, "token")}</span>
							<a class="button" href={props.apiTokens.href}>
								Manage tokens
							</a>
						</p>
					</Panel>
					<Panel
						title="Your data"
						about="All that the lab holds about you, apart from your files. An admin can erase it."
					>
						<p>
							<a class="button" href={props.myData} hx-boost="false">
								Download your data
							</a>
						</p>
					</Panel>
				</div>
			</div>
		</>
	);
}

function Password({ login, offers, other }: PreferencesProps): Html {
	return (
		<Panel title="Password">
			<Editor offer={offers.password} verb="Change password">
				{/* Unsent, but it tells a password manager which account is meant. */}
				<input type="text" value={login} autocomplete="username" hidden />
				<TextField
					form={other}
					name="current"
					label="Current password"
					type="password"
					autocomplete="current-password"
					required
				/>
				<NewPasswordFields form={other} label="New password" />
			</Editor>
		</Panel>
	);
}
