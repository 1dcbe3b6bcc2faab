//! From the routes of a `topology.conf` to the part of it that runs from one head.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;

use itertools::Itertools;

use crate::clustershell::{Conf, Route, fold, short_host_name};
use crate::model::{AsWritten, Network, NodeId, Pool, invalid_plan};
use crate::support::{
    Detail, Error, ErrorKind, Result, Warning, WarningKind, counted, quoted, short_name,
};

/// The hosts that are in some pool and are no child, in the order of the file.
fn roots(conf: &Conf) -> Vec<&str> {
    let children: HashSet<_> = conf.routes.iter().flat_map(|route| &route.children).collect();
    let is_top = |route: &&Route| !route.pool.iter().any(|member| children.contains(member));
    conf.routes.iter().filter(is_top).flat_map(|route| &route.pool).map(String::as_str).collect()
}

/// What the file has that spamway cannot write.
pub(super) fn unwritable(conf: &Conf) -> Option<&'static str> {
    if !roots(conf).into_iter().all_equal() {
        return Some("several heads");
    }
    if conf.routes.iter().any(|route| route.pool.len() > 2) {
        return Some("a pool of more than two hosts");
    }
    conf.user_text.is_none().then_some("text outside `[routes]` that ClusterShell refuses")
}

/// The routes that lead down from `head`, each after the one above it.
fn routes_from<'c>(conf: &'c Conf, head: &str) -> Vec<&'c Route> {
    let mut of_member = HashMap::<&str, Vec<usize>>::new();
    for (index, route) in conf.routes.iter().enumerate() {
        for member in &route.pool {
            of_member.entry(member).or_default().push(index);
        }
    }

    let mut reached = Vec::<&Route>::new();
    let mut is_reached = vec![false; conf.routes.len()];
    let mut hosts = vec![head];
    for done in 0.. {
        for index in hosts.iter().filter_map(|host| of_member.remove(host)).flatten() {
            if !std::mem::replace(&mut is_reached[index], true) {
                reached.push(&conf.routes[index]);
            }
        }
        let Some(route) = reached.get(done) else { break };
        hosts = route.children.iter().map(String::as_str).collect();
    }
    reached
}

/// The file has the head by its short name, and the network may have its full one.
pub(super) fn find_root(network: &Network, root: &str) -> Option<NodeId> {
    network.find(root).or_else(|| {
        network.node_ids().find(|&node| short_host_name(&network.name(node)) == Some(root))
    })
}

fn no_root(head: Option<&str>) -> Error {
    let message = match head {
        Some(head) => format!(
            "expected a route from the head, as ClusterShell needs, found none from {}",
            quoted(head)
        ),
        None => "expected a head that is under no other host, found a cycle".to_owned(),
    };
    Error::new(ErrorKind::InvalidPlan, message).with_detail(Detail::DoesNotLoad)
}

/// The `head` or else its short name, whichever the file has a route from.
fn spelling_with_route<'h>(conf: &Conf, head: &'h str) -> Option<&'h str> {
    let has_route = |name: &&str| {
        conf.routes.iter().any(|route| route.pool.iter().any(|member| member == name))
    };
    [head].into_iter().chain(short_host_name(head)).find(has_route)
}

/// The head, and then each host that it reaches.
pub(super) fn hosts<'c>(conf: &'c Conf, text: &str, head: Option<&'c str>) -> Result<Vec<&'c str>> {
    let head = match head {
        Some(named) => spelling_with_route(conf, named).unwrap_or(named),
        None => roots(conf).first().copied().ok_or_else(|| no_root(None))?,
    };

    let mut hosts = vec![head];
    for Route { pool, children, span } in routes_from(conf, head) {
        let pool = if pool.iter().any(|member| member == head) { &[] } else { &pool[..] };
        if let Some(name) =
            pool.iter().chain(children).find(|name| name.contains(char::is_whitespace))
        {
            let found = format!("{}, which ClusterShell takes for one name", quoted(name));
            return Err(invalid_plan(format!(
                "expected hosts with commas between them, found {found}"
            ))
            .at(text, span.clone())
            .with_help("a comment needs a line of its own"));
        }
        hosts.extend(pool.iter().chain(children).map(String::as_str));
    }
    if hosts.len() == 1 { Err(no_root(Some(head))) } else { Ok(hosts) }
}

/// The pools over the network, with each one's place in the text.
pub(super) fn pools(
    conf: &Conf,
    text: &str,
    network: &Network,
    named: Option<&str>,
) -> Result<(AsWritten, Vec<Range<usize>>)> {
    let roots = roots(conf);
    let first_listed =
        roots.iter().copied().min_by_key(|&root| find_root(network, root).unwrap_or(u32::MAX));
    let head = named
        .and_then(|named| spelling_with_route(conf, named))
        .or(first_listed)
        .ok_or_else(|| no_root(None))?;

    let routes = routes_from(conf, head);
    let find = |name: &str, route: &Route| {
        network.find(name).ok_or_else(|| {
            network.unknown_name(ErrorKind::InvalidPlan, name).at(text, route.span.clone())
        })
    };
    let not_listed = |error: Error| {
        if network.graph().sites().is_some() {
            error.with_help(format!("`--head {}` adds the head to the hosts", short_name(head)))
        } else {
            error
        }
    };
    let head_id =
        find_root(network, head).map_or_else(|| find(head, routes[0]).map_err(not_listed), Ok)?;

    let mut pools = vec![Pool { members: vec![head_id], children: Vec::new() }];
    let mut spans = vec![routes[0].span.clone()];
    let mut is_named = vec![false; network.node_count()];
    is_named[head_id as usize] = true;
    let mut pool_of = HashMap::new();
    let mut pooled = HashSet::new();
    let mut shared = None;
    for route in routes {
        let all = |names: &[String]| {
            names.iter().map(|name| find(name, route)).collect::<Result<Vec<_>, _>>()
        };
        let children = all(&route.children)?;
        for &child in &children {
            is_named[child as usize] = true;
        }
        // Any of several heads could run clush, and then the others take no part.
        if route.pool.iter().any(|member| member == head) {
            pools[0].children.extend(children);
            continue;
        }
        // ClusterShell joins the lines of one pool before it deals their children.
        let members = all(&route.pool)?;
        let pool = *pool_of.entry(BTreeSet::from_iter(members.clone())).or_insert(pools.len());
        if pool == pools.len() {
            shared = shared.or(members.iter().copied().find(|member| pooled.contains(member)));
            pooled.extend(members.iter().copied());
            pools.push(Pool { members, children: Vec::new() });
            spans.push(route.span.clone());
        }
        pools[pool].children.extend(children);
    }

    let mut messages = Vec::new();
    if let Some(host) = shared {
        messages.push(format!("{} is in two pools that overlap, so clush may send it all their targets and take much longer than this says", network.shown(host)));
    }
    if named.is_none() && roots.iter().any(|&root| root != head) {
        messages.push(format!(
            "took {} as the head, of several in the file; `--head` chooses",
            quoted(head)
        ));
    }

    let written = conf.routes.iter().flat_map(|route| route.pool.iter().chain(&route.children));
    let elsewhere: BTreeSet<_> =
        written.filter(|&name| name != head && network.find(name).is_none()).collect();
    if !elsewhere.is_empty() {
        let count = counted(elsewhere.len(), "host");
        let names = quoted(&fold(elsewhere.iter()));
        messages.push(format!(
            "left out {count} that the file has no route to from {}: {names}",
            quoted(head)
        ));
    }

    let mut added = Vec::new();
    for host in network.graph().contacts(head_id) {
        if !std::mem::replace(&mut is_named[host as usize], true) {
            added.push(host);
        }
    }
    added.sort_unstable();
    if !added.is_empty() {
        let names = quoted(&fold(added.iter().map(|&host| network.name(host))));
        messages.push(format!(
            "the file has no route to {}, so clush goes straight from the head: {names}",
            counted(added.len(), "host")
        ));
    }
    pools[0].children.extend(&added);

    let mut objections = conf.objections.clone();
    if short_host_name(head) != Some(head) {
        let head = quoted(head);
        objections.push(format!(
            "clush knows the head by its name up to the first dot, and would not find {head}"
        ));
    }

    let strays = added.iter().copied().collect();
    let warnings =
        messages.into_iter().map(|message| Warning::new(WarningKind::Tool, message)).collect();
    Ok((AsWritten { pools, added, strays, objections, warnings, ..AsWritten::default() }, spans))
}
