#!/bin/bash
# Runs inside a test machine, and becomes its systemd. It knows only the units in /etc/systemd/system, and can reach
# neither the kernel's settings nor its devices.
set -euo pipefail

if [[ ${1-} != inside ]]; then
	cgroup=$(findmnt -rno TARGET -t cgroup2 | tail -1)/systemd
	mkdir "$cgroup"
	echo 0 >"$cgroup/cgroup.procs"
	exec unshare --mount --pid --cgroup --fork --kill-child --mount-proc bash "$0" inside
fi

for folder in /proc/sys/{fs,kernel,vm}; do mount --bind -o ro $folder $folder; done
# The kernel gives a sandbox its own /proc only if a whole one is mounted somewhere.
mkdir -m 700 /run/whole
mkdir /run/whole/proc
mount -t proc proc /run/whole/proc
mount -t tmpfs tmpfs /sys
mkdir -p /sys/fs/cgroup
mount -t cgroup2 cgroup2 /sys/fs/cgroup

mkdir /run/dev
mount -t tmpfs -o mode=755 tmpfs /run/dev
cp -a /dev/{null,zero,full,random,urandom,tty} /run/dev
mount --bind /run/dev /dev
mkdir /dev/pts
mount -t devpts -o newinstance,ptmxmode=666 devpts /dev/pts
ln -s pts/ptmx /dev/ptmx

for target in sysinit basic multi-user; do printf '[Unit]\nDescription=%s\n' $target >/etc/systemd/system/$target.target; done
mkdir /etc/systemd/system/service.d
printf '[Service]\nStandardOutput=append:/var/log/services\n' >/etc/systemd/system/service.d/no-journal.conf
export container=test SYSTEMD_UNIT_PATH=/etc/systemd/system SYSTEMD_GENERATOR_PATH=/none
exec setpriv --bounding-set -sys_boot,-sys_module,-sys_time /lib/systemd/systemd --unit=multi-user.target
