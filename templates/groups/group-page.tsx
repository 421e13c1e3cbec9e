import type { Settings } from "../../src/config/settings.js";
import type { ManagedGroup, Member } from "../../src/lab/manage/user-groups.js";
import { permissions } from "../../src/lab/manage/vocabulary.js";
import type { Paged } from "../../src/lab/paging.js";
import { counted } from "../../src/time/words.js";
import { CheckField, type FormState, TextField } from "../components/form.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import {
	DownloadLink,
	Editor,
	type Failed,
	Go,
	Heading,
	InlineForm,
	LinkList,
	OfferButton,
	Panel,
} from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import { List, type ListState, RowButton, Search } from "../manage/list.js";
import { Picker, type Pickers } from "../manage/picker.js";
import { userColumns } from "../users/users-page.js";

interface GroupProps extends Failed {
	group: ManagedGroup;
	members: Paged<Member>;
	list: ListState;
	form: FormState;
	offers: Record<"save" | "add" | "remove" | "roster" | "delete", Offer> & { invite: Offer | false };
	addresses: { back: string; export: string };
	/** The site's, which hold where a group sets none. */
	limits: Settings["limits"];
	links: Links;
	pickers: Pickers;
}

/** One user group. */
export function GroupPage(props: GroupProps): Html {
	const { group, offers, addresses, links, edit, other } = props;
	const publish = links.publish({ group: group.name });
	const about = group.everyone ? "Every user is in this group." : counted(group.size, "member");
	return (
		<>
			<Heading title={group.name} back={{ label: "Groups", href: addresses.back }} about={about} failed={edit ?? other}>
				{!group.everyone && group.isOwn && (
					<Go to={offers.delete.href} tone="danger">
						Delete
					</Go>
				)}
				{!group.everyone && <DownloadLink to={addresses.export} />}
				{!group.everyone && (
					<Go to={offers.roster.href} tone="primary">
						Import a roster
					</Go>
				)}
			</Heading>
			<div class="columns">
				<div class="stack">
					{!group.everyone && <Members {...props} />}
					<Panel title="Has rights at">
						<LinkList
							things={group.nodes}
							to={links.node}
							none={<>No node yet. {publish && <a href={publish}>Publish an image for this group.</a>}</>}
						/>
					</Panel>
				</div>
				{group.isOwn && <GroupSettings {...props} />}
			</div>
		</>
	);
}

function Members({ members, list, offers, other, links, pickers }: GroupProps): Html {
	const waiting = members.items.some((user) => user.needsPassword && !user.disabled);
	return (
		<Panel title="Members">
			<InlineForm offer={offers.add} verb="Add member">
				<Picker form={other} pickers={pickers} kind="user" name="member" label="Username or email address" required />
			</InlineForm>
			{waiting && (
				<div class="notice warn row spread">
					<p>Members with no password cannot sign in. {!offers.invite && "An admin can invite them from this page."}</p>
					{offers.invite && <OfferButton offer={offers.invite}>Invite them</OfferButton>}
				</div>
			)}
			{members.items.some((user) => user.methodId) && (
				<p class="hint">Synced members follow their institution's groups, each time that they sign in.</p>
			)}
			{(members.hasMore || members.page > 1 || list.query.q) && <Search list={list} label="Search members" />}
			<OfferForm offer={offers.remove}>
				<List
					label="Members"
					page={members}
					list={list}
					empty="Nobody yet. Add someone, or import a roster."
					columns={[
						...userColumns(links.user),
						{
							title: "Remove",
							kind: "control",
							cell: (user) => (
								<>
									{user.methodId && <span class="badge plain">Synced</span>}{" "}
									<RowButton row={user.id} of={user.label}>
										Remove
									</RowButton>
								</>
							),
						},
					]}
				/>
			</OfferForm>
		</Panel>
	);
}

function GroupSettings({ form, offers, limits, pickers }: GroupProps): Html {
	const limit = (name: string, label: string, usual: number | string): Html => (
		<TextField form={form} name={name} label={label} inputmode="numeric" placeholder={String(usual)} />
	);
	const options = Object.entries(permissions).map(([value, { label, meaning }]) => ({ value, label, hint: meaning }));
	return (
		<Panel title="Settings">
			<Editor offer={offers.save}>
				<TextField form={form} name="name" label="Name" required />
				<Picker
					form={form}
					pickers={pickers}
					kind="user"
					name="owner"
					label="Owner"
					hint="Manages the group, but is a member only if added."
				/>
				<Picker
					form={form}
					pickers={pickers}
					kind="user group"
					name="editors"
					label="Editors"
					hint="A group whose members may change who is in this one."
				/>
				<div>
					<h3>Limits</h3>
					<p class="hint">
						Lengths are in minutes. A user gets the largest that any of their groups sets, or else the site's, shown in
						grey.
					</p>
				</div>
				<div class="row fields">
					{limit("initialMinutes", "Longest reservation", limits.initial_minutes)}
					{limit("totalMinutes", "With extensions", limits.total_minutes)}
					{limit("extensionMinutes", "Longest extension", limits.extension_minutes)}
					{limit("atOnce", "Reservations at once", limits.at_once)}
					{limit("weeklyHours", "Hours a week", limits.weekly_hours ?? "No quota")}
				</div>
				<CheckField form={form} name="permissions" label="Site-wide permissions" options={options} />
			</Editor>
		</Panel>
	);
}
