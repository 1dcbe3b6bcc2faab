#!/bin/bash
# A made-up cluster with real ssh, fping and clush: admin, east1-6, west1-6, eu1-6 and asia1-6.
# Each host has its own network, mount and host-name namespace, and its own sshd. A small switch joins
# the four regions with delay. No host has a route to anything else, and nothing outside $LAB changes.
# Needs root, gcc and iproute2. The hosts share this machine's cores, so keep it otherwise idle.
#
#   hosts.sh up                  start, for an hour at most, with round trips of 60 80 200 140 110 240 ms
#   hosts.sh delay EW EU EA WU WA UA     set those (East, West, eU, Asia)
#   hosts.sh busy SECONDS        each ssh first holds its host's one lock that long. This stands for
#                                  processor time, which shared cores cannot give to each host apart
#   hosts.sh on HOST COMMAND...  run a command there, in the current folder
#   hosts.sh stop HOST           end that host's sshd; it still answers pings
#   hosts.sh down
set -eu
LAB=${LAB:-${TMPDIR:-/tmp}/spamway-lab}
HERE=$(cd "$(dirname "$0")" && pwd)
REGIONS=(east west eu asia)

hosts() {
  echo "admin 0 100"
  for region in 0 1 2 3; do for i in 1 2 3 4 5 6; do echo "${REGIONS[region]}$i $region $i"; done; done
}

install() {
  mkdir -p debs root
  apt-get update -qq
  (cd debs && apt-get download -qq openssh-server openssh-client fping libwrap0)
  for deb in debs/*.deb; do dpkg -x "$deb" root; done  # Unpacked, so that /etc/ssh stays as it is.
  python3 -m venv venv
  venv/bin/pip install -q --disable-pip-version-check ClusterShell==1.10.1
}

write_settings() {
  [ -f etc/hostkey ] || for key in etc/hostkey home/.ssh/id_ed25519; do ssh-keygen -q -t ed25519 -N '' -f $key; done
  cp home/.ssh/id_ed25519.pub home/.ssh/authorized_keys
  echo "* $(cut -d' ' -f1,2 etc/hostkey.pub)" > home/.ssh/known_hosts
  printf 'Host *\n  KexAlgorithms curve25519-sha256\n' > home/.ssh/config  # The default takes six times the CPU.
  printf 'root:*:0:0:root:%s/home:/bin/bash\nsshd:*:101:65534::/run/sshd:/usr/sbin/nologin\n' "$LAB" > etc/passwd
  printf '%s: files\n' passwd group shadow hosts protocols services > etc/nsswitch.conf
  echo 'nameserver 127.0.0.1' > etc/resolv.conf
  { echo '127.0.0.1 localhost'; hosts | while read -r host region i; do echo "10.77.$region.$i $host.lab.test $host"; done; } > etc/hosts
  printf '%s\n' "HostKey $LAB/etc/hostkey" 'PidFile none' 'StrictModes no' 'UsePAM no' 'PasswordAuthentication no' \
    "SetEnv PATH=$HOST_PATH" > etc/sshd_config
}

start_host() {
  local host=$1 region=$2 i=$3
  ip netns add "spamway-$host"
  ip netns exec "spamway-$host" sysctl -qw net.ipv6.conf.default.disable_ipv6=1
  ip -n spamway-net link add "v-$host" type veth peer name eth0 netns "spamway-$host"
  ip -n spamway-net link set "v-$host" master "br$region" up
  ip -n "spamway-$host" link set eth0 address "$(printf '02:77:00:00:%02x:%02x' "$region" "$i")" up
  ip -n "spamway-$host" link set lo up
  ip -n "spamway-$host" addr add "10.77.$region.$i/16" dev eth0
  LD_LIBRARY_PATH=$LAB/root/usr/lib/x86_64-linux-gnu ip netns exec "spamway-$host" setsid unshare -mu sh -ec "
    hostname $host
    for file in passwd nsswitch.conf resolv.conf hosts; do mount --bind $LAB/etc/\$file /etc/\$file; done
    mount -t tmpfs -o mode=755 none /run && mkdir /run/sshd
    exec $LAB/root/usr/sbin/sshd -D -e -f $LAB/etc/sshd_config" </dev/null >"run/$host.log" 2>&1 &
  echo $! > "run/$host.pid"
}

HOST_PATH=$LAB/bin:$LAB/root/usr/bin:$LAB/venv/bin:/usr/bin:/bin
case ${1:-} in
up)
  mkdir -p "$LAB" && cd "$LAB" && mkdir -p bin run etc home/.ssh
  [ -x venv/bin/clush ] || install
  PATH=$PATH:$LAB/root/usr/bin write_settings
  gcc -O2 -o run/switch "$HERE/switch.c"
  rm -f bin/ssh
  echo 60 80 200 140 110 240 > run/delay
  ip netns add spamway-net
  ip netns exec spamway-net sysctl -qw net.ipv6.conf.default.disable_ipv6=1
  ip netns exec spamway-net nice -n -10 setsid run/switch run/delay </dev/null >run/switch.log 2>&1 &
  echo $! > run/switch.pid
  sleep 0.5
  for region in 0 1 2 3; do
    ip -n spamway-net link add "br$region" up type bridge
    ip -n spamway-net link set "tap$region" master "br$region" up
  done
  hosts | while read -r host region i; do start_host "$host" "$region" "$i"; done
  sleep 1 ;;
delay) echo "${@:2}" > "$LAB/run/delay" && kill -HUP "$(cat "$LAB/run/switch.pid")" ;;
busy)
  printf '#!/bin/sh\nflock /run/busy sleep %s </dev/null\nexec %s "$@"\n' "$2" "$LAB/root/usr/bin/ssh" > "$LAB/bin/ssh"
  chmod +x "$LAB/bin/ssh" ;;
on) exec nsenter -t "$(cat "$LAB/run/$2.pid")" -m -u -n --wd="$PWD" env -i HOME="$LAB/home" USER=root PATH="$HOST_PATH" "${@:3}" ;;
stop) kill "$(cat "$LAB/run/$2.pid")" ;;
down)
  for name in net $(hosts | cut -d' ' -f1); do
    ip netns pids "spamway-$name" | xargs -r kill || true
    ip netns del "spamway-$name" || true
  done ;;
*) sed -n '2,13s/^# \?//p' "$0" >&2; exit 2 ;;
esac
