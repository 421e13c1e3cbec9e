import type { ManagedResourceGroup } from "../../src/lab/manage/resource-groups.js";
import type { Paged } from "../../src/lab/paging.js";
import { counted } from "../../src/time/words.js";
import type { FormState } from "../components/form.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { Editor, type Failed, Go, Heading, InlineForm, LinkList, Panel } from "../manage/frame.js";
import type { Links, LinkTo } from "../manage/links.js";
import { type Column, List, type ListState, RowButton, Search, Table } from "../manage/list.js";
import { Picker, type Pickers } from "../manage/picker.js";
import { ResourceGroupFields } from "./resource-groups-page.js";

type Named = { id: number; name: string };

interface ResourceGroupProps extends Failed {
	group: ManagedResourceGroup;
	members: Paged<Named>;
	list: ListState;
	form: FormState;
	offers: Record<"save" | "add" | "remove" | "map" | "unmap" | "delete", Offer>;
	back: string;
	links: Links;
	pickers: Pickers;
}

function columns(to: LinkTo, verb: string | false): (Column<Named> | false)[] {
	const button = ({ id, name }: Named): Html => (
		<RowButton row={id} of={name}>
			{verb}
		</RowButton>
	);
	return [
		{ title: "Name", cell: ({ id, name }) => <a href={to(id)}>{name}</a> },
		verb !== false && { title: verb, kind: "control", cell: button },
	];
}

/** One resource group. */
export function ResourceGroupPage({
	group,
	members,
	list,
	form,
	offers,
	back,
	links,
	pickers,
	edit,
	other,
}: ResourceGroupProps): Html {
	const { type, may } = group;
	const otherType = type === "image" ? "computer" : "image";
	return (
		<>
			<Heading
				title={group.name}
				back={{ label: "Resource groups", href: back }}
				about={counted(group.members.length, type)}
				failed={edit ?? other}
			>
				{may.edit && (
					<Go to={offers.delete.href} tone="danger">
						Delete
					</Go>
				)}
			</Heading>
			<div class="columns">
				<Panel
					title="Members"
					about={type === "computer" && "To add many at once, tick them under Computers and choose Change."}
				>
					{may.changeMembers && (
						<InlineForm offer={offers.add} verb={`Add ${type}`}>
							<Picker form={other} pickers={pickers} kind={type} name="member" label={`The ${type}'s name`} required />
						</InlineForm>
					)}
					{(members.pages !== 1 || list.query.q) && <Search list={list} label="Search members" />}
					<OfferForm offer={offers.remove}>
						<List
							label="Members"
							page={members}
							list={list}
							empty={`No ${type}s yet.`}
							columns={columns(links[type], may.changeMembers && "Remove")}
						/>
					</OfferForm>
				</Panel>
				<div class="stack">
					{type !== "schedule" && (
						<Panel
							title={type === "image" ? "Runs on" : "Runs"}
							about="Images run only on computers that one of their groups is mapped to."
						>
							<OfferForm offer={offers.unmap}>
								<Table
									label="Mapped groups"
									rows={group.mapped}
									empty={`No ${otherType} group yet.`}
									columns={columns(links.resourceGroup, may.map && "Unmap")}
								/>
							</OfferForm>
							{may.map && (
								<InlineForm offer={offers.map} verb="Map">
									<Picker
										form={other}
										pickers={pickers}
										kind={`${otherType} group`}
										name="other"
										label={`Group of ${otherType}s`}
										required
									/>
								</InlineForm>
							)}
						</Panel>
					)}
					<Panel title="Attached at">
						<LinkList things={group.nodes} to={links.node} none="No node yet. Attach it under Privileges." />
					</Panel>
					{may.edit && (
						<Panel title="Settings">
							<Editor offer={offers.save}>
								<ResourceGroupFields form={form} pickers={pickers} />
							</Editor>
						</Panel>
					)}
				</div>
			</div>
		</>
	);
}
