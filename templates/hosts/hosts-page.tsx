import type { PinnedKey } from "../../src/lab/manage/host-keys.js";
import type { HostStatus } from "../../src/lab/manage/hosts.js";
import type { Paged } from "../../src/lab/paging.js";
import type { LocalTime } from "../../src/time/words.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { Go, Heading, type Link, Panel } from "../manage/frame.js";
import { List, type ListState, RowButton, Search, Table } from "../manage/list.js";
import { backends, PublicKey } from "./host-fields.js";

/** A host's health, in a word or two. */
export function Health({ testing, problem, computers, backend }: HostStatus): Html {
	const down = computers.filter((computer) => computer.problem !== null).length;
	if (testing) return <span class="badge plain">Testing</span>;
	if (problem) return <span class="badge bad">Not working</span>;
	if (down > 0) return <span class="badge warn">{down} not working</span>;
	if (backend === "booking" || (backend === "ssh" && computers.length === 0)) {
		return <span class="badge plain">No test</span>;
	}
	return <span class="badge good">Working</span>;
}

/** All hosts. */
export function HostsPage(props: {
	hosts: HostStatus[];
	links: { host(id: number): string; add: string; keys: string };
}): Html {
	const { hosts, links } = props;
	return (
		<>
			<Heading title="Hosts" about="A host is where seats are made. Carrel connects to none that is not listed here.">
				<Go to={links.keys}>SSH keys</Go>
				<Go to={links.add} tone="primary">
					Add a host
				</Go>
			</Heading>
			<div class="panel">
				<Table
					label="Hosts"
					rows={hosts}
					empty="There are no hosts."
					columns={[
						{ title: "Name", cell: ({ id, name }) => <a href={links.host(id)}>{name}</a> },
						{ title: "Kind", kind: "minor", cell: ({ backend }) => backends[backend] },
						{ title: "State", cell: (host) => <Health {...host} /> },
						{
							title: "Seats in use",
							kind: "number",
							cell: ({ seats, computers }) => `${seats.used} of ${computers.length}`,
						},
						{ title: "Queue", kind: "number", cell: ({ seats }) => seats.queued },
					]}
				/>
			</div>
		</>
	);
}

interface HostKeysProps {
	keys: Paged<PinnedKey>;
	list: ListState;
	forget: Offer;
	publicKey: string;
	back: Link;
	time: LocalTime;
}

/** Carrel's own key, and those of the machines that it has reached. */
export function HostKeysPage({ keys, list, forget, publicKey, back, time }: HostKeysProps): Html {
	const about =
		"Carrel pins a machine's key when it first connects, and refuses any other. Forget one only if you know why it changed, as after a reinstall.";
	const forgetButton = (pin: PinnedKey): Html => (
		<RowButton row={keys.items.indexOf(pin)} of={`the key of ${pin.address}`}>
			Forget
		</RowButton>
	);
	return (
		<>
			<Heading title="SSH keys" back={back} />
			<Panel title="Carrel's key">
				<PublicKey publicKey={publicKey} />
			</Panel>
			<Panel title="Pinned host keys" about={about}>
				<Search list={list} label="Search addresses" />
				<OfferForm offer={forget}>
					<List
						label="Pinned keys"
						page={keys}
						list={list}
						wordy
						empty="Carrel has not reached any machine by SSH yet."
						columns={[
							{ title: "Address", cell: ({ address }) => address },
							{ title: "Fingerprint", cell: ({ fingerprint }) => <code>{fingerprint}</code> },
							{ title: "Pinned", kind: "minor", cell: ({ pinnedAt }) => time.stamp(pinnedAt) },
							{ title: "Forget", kind: "control", cell: forgetButton },
						]}
					/>
				</OfferForm>
			</Panel>
		</>
	);
}
