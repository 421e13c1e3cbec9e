import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { startLabComputer } from "./lab-computer.js";

export const GUEST = "guest.qcow2";

const QEMU_CONF = `security_driver = "none"
stdio_handler = "file"
cgroup_controllers = []
namespaces = []
max_core = 0`;

/** Guests are emulated everywhere, so the tests do not depend on whether this machine has KVM or on who may open it. */
const WITHOUT_KVM =
	"if [ -e /dev/kvm ]; then install -m 0 /dev/null /run/no-kvm && mount --bind /run/no-kvm /dev/kvm; fi";

/** `system` runs as root, with the groups and folders that Debian gives it. Carrel signs in by SSH, and is not root. */
const system = (computer) => ({
	address: `qemu+ssh://carrel@${computer.address}/system`,
	uri: "qemu:///system",
	setUp: `rm /etc/sudoers.d/carrel
		for group in libvirt libvirt-qemu kvm; do groupadd -f -r $group; done
		id libvirt-qemu || useradd -r -g libvirt-qemu libvirt-qemu
		usermod -a -G libvirt,libvirt-qemu carrel
		mkdir -p /etc/libvirt /var/lib/libvirt /var/log/libvirt
		mount -t tmpfs -o mode=755 tmpfs /etc/libvirt
		mount -t tmpfs -o mode=755 tmpfs /var/lib/libvirt
		install -d -m 750 -o libvirt-qemu -g libvirt-qemu /var/lib/libvirt/qemu
		echo '${QEMU_CONF}' >/etc/libvirt/qemu.conf
		printf '%s\\n' 'unix_sock_group = "libvirt"' 'unix_sock_rw_perms = "0770"' 'auth_unix_rw = "none"' >/etc/libvirt/libvirtd.conf
		libvirtd --daemon`,
});

/** `session` runs as a plain user, with its sockets where Carrel can open them as if it were on the same machine. */
const session = ({ shared }) => {
	const uri = `qemu:///session?socket=${shared}/libvirt/libvirt-sock`;
	const folders = ["CONFIG_HOME", "RUNTIME_DIR"].map((name) => `XDG_${name}=${shared}`).join(" ");
	return {
		address: uri,
		uri,
		setUp: `mkdir ${shared}/libvirt
			echo '${QEMU_CONF}' >${shared}/libvirt/qemu.conf
			chown -R carrel ${shared}
			setpriv --reuid carrel --regid carrel --init-groups env HOME=/home/carrel ${folders} libvirtd --daemon`,
	};
};

/** A computer made of namespaces that runs a real libvirtd. Its pool `seats` holds the test guest. */
export async function startLibvirtHost(kind: "system" | "session") {
	const computer = await startLabComputer();
	try {
		const { address, uri, setUp } = { system, session }[kind](computer);
		const folder = join(computer.shared, "pool");
		const virsh = (command) => computer.run(`virsh -q -c '${uri}' ${command}`);
		await computer.run(`mkdir ${folder}`);
		execFileSync("bash", ["--norc", join(import.meta.dirname, "guest-build.sh"), join(folder, GUEST)]);
		await computer.run(WITHOUT_KVM);
		await computer.run(setUp);
		await virsh(`pool-create-as seats dir --target ${folder}`);
		return { ...computer, virsh, folder, host: { backend: "libvirt", address, storage: "seats" } };
	} catch (error) {
		await computer.remove();
		throw error;
	}
}

export type LibvirtHost = Awaited<ReturnType<typeof startLibvirtHost>>;
