import type { OverseenReservation } from "../../src/lab/manage/oversight.js";
import type { HeldGrant, ManagedUser } from "../../src/lab/manage/users.js";
import { labelsOf, permissions, privileges } from "../../src/lab/manage/vocabulary.js";
import type { LocalTime } from "../../src/time/words.js";
import { type FormState, SelectField, TextField } from "../components/form.js";
import type { Offer } from "../components/offer.js";
import { optionsOf } from "../computers/computer-fields.js";
import type { Html } from "../html.js";
import { Editor, type Failed, Go, Heading, type Link, LinkList, OfferButton, Panel } from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import { Table } from "../manage/list.js";
import { reservationColumns } from "../manage/reservation-columns.js";
import { Standing } from "./users-page.js";

interface FormProps {
	form: FormState | undefined;
	back: Link;
	/** Whether this person may make admins. */
	setsLevel: boolean;
}

interface UserProps extends FormProps, Failed {
	user: ManagedUser;
	reservations: OverseenReservation[];
	/** False for someone who may only look. */
	offers:
		| ({ save: Offer } & Record<
				"disable" | "password" | "secondFactor" | "relink" | "viewAs" | "export" | "erase",
				Offer | false
		  >)
		| false;
	links: Links;
	time: LocalTime;
}

const levels = [
	{ value: "none", label: "None" },
	{ value: "full", label: "Full: may manage everything" },
	{ value: "developer", label: "Developer: also sees the debug view" },
];

function UserFields({ form, setsLevel }: FormProps): Html {
	return (
		<>
			<div class="row fields">
				<TextField form={form} name="firstName" label="First name" autocomplete="off" />
				<TextField form={form} name="lastName" label="Last name" autocomplete="off" />
			</div>
			<TextField form={form} name="email" label="Email" inputmode="email" autocomplete="off" autocapitalize="none" />
			{setsLevel && <SelectField form={form} name="adminLevel" label="Admin level" options={levels} />}
		</>
	);
}

/** The form for a new user. */
export function NewUserPage(
	props: FormProps & { offer: Offer; affiliations: { id: number; name: string; isLocal: boolean }[] },
): Html {
	const { form, back, offer } = props;
	// Other affiliations' users mostly add themselves, by signing in.
	const affiliations = props.affiliations.toSorted((a, b) => Number(b.isLocal) - Number(a.isLocal));
	const hint = `${affiliations.length > 1 ? "Only for a local user. " : ""}Leave it empty to get a link with which they choose their own.`;
	return (
		<div class="medium stack">
			<Heading title="Add a user" back={back} failed={form} />
			<div class="panel">
				<Editor offer={offer} verb="Add user">
					<TextField form={form} name="login" label="Username" autocomplete="off" autocapitalize="none" required />
					{affiliations.length > 1 && (
						<SelectField form={form} name="affiliationId" label="Affiliation" options={optionsOf(affiliations)} />
					)}
					<UserFields {...props} />
					<TextField
						form={form}
						name="password"
						label="Password"
						type="password"
						autocomplete="new-password"
						hint={hint}
					/>
				</Editor>
			</div>
		</div>
	);
}

const rightsIn = ({ rights, cascade, block }: HeldGrant): string =>
	[labelsOf(privileges, rights) || "Nothing", cascade && "here and below", block && "inherits nothing"]
		.filter(Boolean)
		.join(" · ");

/** One user, with their groups, rights and reservations. */
export function UserPage(props: UserProps): Html {
	const { user, reservations, offers, back, links, time, edit, other } = props;
	const { when, image, computer, state } = reservationColumns(time);
	const permitted = labelsOf(
		permissions,
		user.groups.flatMap((group) => group.permissions),
	);
	const about = (
		<>
			{[`${user.firstName} ${user.lastName}`.trim(), user.email].filter(Boolean).join(" · ")} <Standing {...user} />
		</>
	);
	return (
		<>
			<Heading title={user.label} about={about} back={back} failed={edit ?? other}>
				{offers !== false && offers.disable && (
					<OfferButton offer={offers.disable}>{user.disabled ? "Enable" : "Disable"}</OfferButton>
				)}
				{offers !== false &&
					offers.password &&
					(user.needsPassword ? (
						<OfferButton offer={offers.password}>Invite by link</OfferButton>
					) : (
						<Go to={offers.password.href}>Reset password</Go>
					))}
				{offers !== false && offers.viewAs && <OfferButton offer={offers.viewAs}>View as this user</OfferButton>}
				<Go to={links.explain({ user: user.label })}>Explain</Go>
			</Heading>
			<div class="columns">
				<div class="stack">
					<Panel title="Rights" about={permitted && `Across the site: ${permitted}.`}>
						<Table
							label="Rights"
							wordy
							rows={user.grants}
							empty="They hold nothing at any node."
							columns={[
								{ title: "At", cell: ({ nodeId, node }) => <a href={links.node(nodeId)}>{node}</a> },
								{ title: "Holds", cell: rightsIn },
								{ title: "Through", cell: ({ through }) => through ?? "Their own grant" },
							]}
						/>
					</Panel>
					<Panel title="Latest reservations">
						<Table
							label="Reservations"
							wordy
							rows={reservations}
							columns={[when, image, computer, state]}
							empty="They have made none."
						/>
					</Panel>
				</div>
				<div class="stack">
					<Panel title="In the groups">
						<LinkList things={user.groups} to={links.userGroup} none="None." />
					</Panel>
					<SigningIn {...props} />
					{offers && (
						<Panel title="Settings">
							<Editor offer={offers.save}>
								<UserFields {...props} />
							</Editor>
						</Panel>
					)}
					{offers !== false && offers.export && (
						<Panel title="Personal data" about="All that the lab holds about them, apart from their files.">
							<p class="row">
								<a class="button" href={offers.export.href} hx-boost="false">
									Download
								</a>
								<Go to={offers.erase ? offers.erase.href : undefined} tone="danger">
									Erase this user
								</Go>
							</p>
						</Panel>
					)}
				</div>
			</div>
		</>
	);
}

function SigningIn({ user, offers, time }: UserProps): Html {
	return (
		<Panel
			title="Signing in"
			about={user.firstUsedAt ? `First on ${time.stamp(user.firstUsedAt)}.` : "They have not yet."}
		>
			{user.isLocal && <p>With a local password{user.hasSecondFactor && " and a second factor"}.</p>}
			{user.identities.map(({ methodId, subject }) => (
				<p>
					By {methodId}, as <code>{subject}</code>
				</p>
			))}
			{offers !== false && (offers.secondFactor || offers.relink) && (
				<div class="row">
					{offers.secondFactor && <OfferButton offer={offers.secondFactor}>Remove second factor</OfferButton>}
					{offers.relink && <Go to={offers.relink.href}>Relink</Go>}
				</div>
			)}
		</Panel>
	);
}
