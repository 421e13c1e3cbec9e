import type { ApiToken } from "../../src/auth/api-tokens.js";
import { counted, type LocalTime } from "../../src/time/words.js";
import { type FormState, SelectField, TextField } from "../components/form.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { Editor, Heading, Panel } from "../manage/frame.js";
import { RowButton, Table } from "../manage/list.js";

interface TokensProps {
	tokens: ApiToken[];
	/** In days. */
	lifetimes: number[];
	time: LocalTime;
	offers: Record<"make" | "revoke", Offer>;
	failed: FormState | undefined;
	links: Record<"back" | "reference", string>;
}

/** A user's tokens, and the way to make another. */
export function TokensPage({ tokens, lifetimes, time, offers, failed, links }: TokensProps): Html {
	const form = failed ?? { values: { days: "90" }, errors: [] };
	return (
		<>
			<Heading
				title="API tokens"
				back={{ label: "Preferences", href: links.back }}
				about="With a token, a script can do all that you can do here. Keep it as secret as a password."
				failed={failed}
			>
				<a class="button" href={links.reference} hx-boost="false">
					API reference
				</a>
			</Heading>
			<div class="columns">
				<Panel title="Your tokens">
					<OfferForm offer={offers.revoke}>
						<Table
							label="Your tokens, the latest first"
							rows={tokens}
							empty="You have no tokens yet. Make one for each script."
							columns={[
								{ title: "Name", cell: ({ name }) => <span class="long">{name}</span> },
								{
									title: "Expires",
									cell: ({ expiresAt }) =>
										expiresAt > time.now ? time.stamp(expiresAt) : <span class="badge warn">Expired</span>,
								},
								{
									title: "Last used",
									kind: "minor",
									cell: ({ usedAt }) => (usedAt === null ? "Never" : `About ${time.stamp(usedAt)}`),
								},
								{
									title: "Revoke",
									kind: "control",
									cell: ({ id, name }) => (
										<RowButton row={id} of={name}>
											Revoke
										</RowButton>
									),
								},
							]}
						/>
					</OfferForm>
				</Panel>
				<Panel title="New token">
					<Editor offer={offers.make} verb="Make token">
						<TextField form={form} name="name" label="Name" hint="What will use it." required />
						<SelectField
							form={form}
							name="days"
							label="Expires after"
							options={lifetimes.map((days) => ({ value: days, label: counted(days, "day") }))}
						/>
					</Editor>
				</Panel>
			</div>
		</>
	);
}

/** A token that has just been made. */
export function NewTokenPage({ token, api, back }: { token: string; api: string; back: string }): Html {
	return (
		<div class="panel medium stack">
			<h1 tabindex={-1}>Your new token</h1>
			<p>Copy it now. It is not shown again.</p>
			<p>
				<code id="token" class="whole">
					{token}
				</code>
			</p>
			<p>To try it:</p>
			<p>
				<code class="whole">{`curl -H "Authorization: Bearer ${token}" ${api}/me`}</code>
			</p>
			<p>
				<a class="button primary" href={back}>
					I have copied it
				</a>
			</p>
		</div>
	);
}
