import type { LocalTime } from "../../src/time/words.js";
import { ErrorSummary, type FormState, SelectField, TextField } from "../components/form.js";
import { NewPasswordFields } from "../components/new-password.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";

interface PreferencesProps {
	login: string;
	time: LocalTime;
	zones: string[];
	offers: { zone: Offer; password: Offer };
	failed: { zone?: FormState; password?: FormState };
}

/** What a user can set for themselves. */
export function PreferencesPage({ login, time, zones, offers, failed }: PreferencesProps): Html {
	return (
		<div class="medium stack">
			<h1>Preferences</h1>
			<OfferForm offer={offers.zone} class="panel stack">
				<h2>Time</h2>
				<ErrorSummary form={failed.zone} />
				<SelectField
					form={{ errors: failed.zone?.errors ?? [], values: { zone: time.zone } }}
					name="zone"
					label="Time zone"
					hint={`You see and enter times in this zone. It is ${time.moment(time.now)} there now.`}
					options={zones.map((zone) => ({ value: zone, label: zone.replaceAll("_", " ") }))}
				/>
				<p>
					<button type="submit">Save time zone</button>
				</p>
			</OfferForm>
			<OfferForm offer={offers.password} class="panel stack">
				<h2>Password</h2>
				<ErrorSummary form={failed.password} />
				{/* Unsent, but it tells a password manager which account is meant. */}
				<input type="text" value={login} autocomplete="username" hidden />
				<TextField
					form={failed.password}
					name="current"
					label="Current password"
					type="password"
					autocomplete="current-password"
					required
				/>
				<NewPasswordFields form={failed.password} label="New password" />
				<p>
					<button type="submit">Change password</button>
				</p>
			</OfferForm>
		</div>
	);
}
