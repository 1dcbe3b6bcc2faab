//! Finding where the nodes of each chunk start, and sharing out the arrays among the chunks.

use super::destination::Destination;

/// How far the chunks so far have come through the nodes.
pub(super) struct Cursor<'a> {
    pub free: Destination<'a>,
    /// What the last node of the chunks so far still lacks.
    pub contacts_due: usize,
    pub count_is_due: bool,
}

impl<'a> Cursor<'a> {
    /// Lists where the nodes in the next chunk start. Gives the chunk's part of each array, and how
    /// many numbers to skip at its front: one, if it starts with the count of an earlier node.
    pub fn advance(
        &mut self,
        numbers: &[u32],
        starts: &mut Vec<u32>,
    ) -> Option<(Destination<'a>, usize)> {
        let skipped = usize::from(self.count_is_due && !numbers.is_empty());
        if skipped == 1 {
            self.contacts_due = numbers[0] as usize;
            self.count_is_due = false;
        }
        starts.clear();
        let mut at = self.contacts_due.checked_add(skipped)?;
        while let Some(&count) = numbers.get(at + 1) {
            starts.push(at as u32);
            at = (at + 2).checked_add(count as usize)?;
        }
        let mut contact_count = numbers.len() - skipped - 2 * starts.len();
        if at < numbers.len() {
            starts.push(at as u32);
            at += 1;
            contact_count -= 1;
            self.count_is_due = true;
        }
        self.contacts_due = at - numbers.len();

        let free = &mut self.free;
        let destination = Destination {
            records: free.records.split_off_mut(..starts.len())?,
            contacts: free.contacts.split_off_mut(..contact_count)?,
            ..*free
        };
        free.first_node += starts.len();
        free.first_link += contact_count;
        if let Some(&last) = numbers.last() {
            let last_list = starts.last().map_or(skipped, |&start| start as usize + 2);
            free.previous_contact = (last_list < numbers.len()).then_some(last);
        }
        Some((destination, skipped))
    }
}
