//! From the routes of a `topology.conf` to the part of it that runs from one head.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;

use itertools::Itertools;

use crate::clustershell::{Conf, Route, fold, hosts_in_tree, short_host_name};
use crate::model::{AsWritten, Network, NodeId, Pool, invalid_plan};
use crate::support::{
    Detail, Error, ErrorKind, Result, Warning, WarningKind, counted, first_few, quoted, short_name,
};

/// The hosts that are in some pool and are no child, in the order of the file.
fn roots(conf: &Conf) -> Vec<&str> {
    let children: HashSet<_> = conf.routes.iter().flat_map(|route| &route.children).collect();
    let is_top = |route: &&Route| !route.pool.iter().any(|member| children.contains(member));
    conf.routes.iter().filter(is_top).flat_map(|route| &route.pool).map(String::as_str).collect()
}

/// What the file has that spamway cannot write.
pub(super) fn unwritable(conf: &Conf) -> Option<String> {
    let heads = roots(conf).into_iter().unique().map(quoted).collect_vec();
    if heads.len() > 1 {
        return Some(format!("several heads ({})", first_few(heads)));
    }
    if let Some(route) = conf.routes.iter().find(|route| route.pool.len() > 2) {
        return Some(format!(
            "a pool of more than two hosts ({})",
            quoted(&fold(route.pool.iter()))
        ));
    }
    conf.user_text.is_none().then(|| "text outside `[routes]` that ClusterShell refuses".to_owned())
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

/// The error for a file in which every pool is under some other.
fn no_root(conf: &Conf) -> Error {
    let message = "expected a head that is under no other host, found a cycle";
    let error = invalid_plan(message.to_owned());
    let is_endless = hosts_in_tree(&conf.routes, &conf.routes[0].pool[0]).is_none();
    if is_endless { error.with_detail(Detail::DoesNotLoad) } else { error }
}

/// The `head` as the file has it in a pool. clush looks for its short name, so that comes first.
fn spelling_with_route<'h>(conf: &Conf, head: &'h str) -> Option<&'h str> {
    let has_route = |name: &&str| {
        conf.routes.iter().any(|route| route.pool.iter().any(|member| member == name))
    };
    short_host_name(head).into_iter().chain([head]).find(has_route)
}

/// As [`spelling_with_route`], but a head with no route is an error.
fn named_head<'h>(conf: &Conf, named: &'h str) -> Result<&'h str> {
    if let Some(head) = spelling_with_route(conf, named) {
        return Ok(head);
    }

    // ClusterShell loads the file on a leaf too, and then has a tree with no routes.
    let short = short_host_name(named);
    let mut children = conf.routes.iter().flat_map(|route| &route.children);
    let is_leaf = children.any(|child| short == Some(child));
    let error = invalid_plan(format!(
        "expected a route from the head, as ClusterShell needs, found none from {}",
        quoted(named)
    ));
    Err(if is_leaf { error } else { error.with_detail(Detail::DoesNotLoad) })
}

/// Why ClusterShell would not load the file on the `named` head, or else on any of its roots.
pub(super) fn objections(conf: &Conf, named: Option<&str>) -> Vec<String> {
    let heads = match named {
        Some(named) => Vec::from_iter(spelling_with_route(conf, named)),
        None => roots(conf),
    };

    let mut objections = conf.objections.clone();
    if let Some(head) = heads.first()
        && heads.iter().all(|&head| short_host_name(head) != Some(head))
    {
        let head = quoted(head);
        objections.push(format!(
            "clush knows the head by its name up to the first dot, and would not find {head}"
        ));
    }
    objections
}

/// The hosts that a route brings into the tree. Any of several heads could run clush, and then the
/// others take no part.
fn hosts_of<'c>(route: &'c Route, head: &str) -> impl Iterator<Item = &'c str> + use<'c> {
    let has_head = route.pool.iter().any(|member| member == head);
    let pool = if has_head { &[] } else { &route.pool[..] };
    pool.iter().chain(&route.children).map(String::as_str)
}

/// As [`routes_from`], but it is an error if ClusterShell would make some other tree of them.
fn sound_routes_from<'c>(conf: &'c Conf, text: &str, head: &str) -> Result<Vec<&'c Route>> {
    let Some(in_tree) = hosts_in_tree(&conf.routes, head) else {
        let message = format!("expected a tree below {}, found a cycle", quoted(head));
        return Err(invalid_plan(message).with_detail(Detail::DoesNotLoad));
    };
    if let Some(error) = &conf.misread_name {
        return Err(error.clone());
    }

    // A file that ClusterShell refuses has no tree to compare with.
    let routes = routes_from(conf, head);
    if !conf.objections.is_empty() {
        return Ok(routes);
    }

    for route in &routes {
        let left_out = hosts_of(route, head).filter(|host| !in_tree.contains(host)).collect_vec();
        if !left_out.is_empty() {
            let found = quoted(&fold(left_out.iter()));
            let message = format!(
                "expected routes that ClusterShell follows, found that it leaves out {found}"
            );
            let help =
                "put all the hosts of a pool under the same parents, and the head in one pool";
            return Err(invalid_plan(message).at(text, route.span.clone()).with_help(help));
        }
    }
    Ok(routes)
}

/// The head, and then each host that it reaches.
pub(super) fn hosts<'c>(conf: &'c Conf, text: &str, head: Option<&'c str>) -> Result<Vec<&'c str>> {
    let head = match head {
        Some(named) => named_head(conf, named)?,
        None => roots(conf).first().copied().ok_or_else(|| no_root(conf))?,
    };

    let mut hosts = vec![head];
    for route in sound_routes_from(conf, text, head)? {
        hosts.extend(hosts_of(route, head));
    }
    Ok(hosts)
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
    let head = match named {
        Some(named) => named_head(conf, named)?,
        None => first_listed.ok_or_else(|| no_root(conf))?,
    };

    let routes = sound_routes_from(conf, text, head)?;
    let find = |name: &str, route: &Route| {
        network.find(name).ok_or_else(|| {
            network.unknown_name(ErrorKind::InvalidPlan, name).at(text, route.span.clone())
        })
    };
    let not_listed = |error: Error| {
        if network.graph().sites().is_some() {
            error.with_help(format!(
                "`--head {}` adds the head to the hosts; if it has a new name, `plan --keep` with that `--head` mends the plan",
                short_name(head)
            ))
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

    // Two lines of one pool may name the same child.
    for pool in &mut pools {
        pool.children = pool.children.iter().copied().unique().collect();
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

    let objections = objections(conf, Some(head));
    let strays = added.iter().copied().collect();
    let warnings =
        messages.into_iter().map(|message| Warning::new(WarningKind::Tool, message)).collect();
    Ok((AsWritten { pools, added, strays, objections, warnings, ..AsWritten::default() }, spans))
}
