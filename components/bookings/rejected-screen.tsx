"use client";

import type { ReactNode } from "react";
import { capitalised } from "@/lib/text";
import { moment } from "../format";
import { ButtonLink } from "../ui/button";
import { Empty } from "../ui/empty";
import { Listing } from "../ui/listing";
import { RemoveButton } from "../ui/remove-button";
import { Screen } from "../ui/screen";

const POLL_MS = 3000;

export function RejectedScreen(): ReactNode {
  return (
    <Screen
      title="Rejected bookings"
      about="These were sent but could not be read, so they do not count as sold. If a train, class or station alias is missing, add it, and they count within seconds. Otherwise have them sent again, and discard these."
      actions={<ButtonLink href="/stations">Stations and aliases</ButtonLink>}
    >
      <Listing
        operation="listRejectedBookings"
        noun="bookings"
        stacksOnPhone
        pollMs={POLL_MS}
        empty={<Empty title="Every booking has been read" />}
        columns={[
          {
            header: "As of",
            cell: ({ at }) => <span className="caption whitespace-nowrap">{moment(at)}</span>,
          },
          {
            header: "Booking",
            cell: ({ summary, item }) => (
              <span className="wrap-anywhere" title={item.slice(0, 1000)}>
                {summary}
              </span>
            ),
          },
          {
            header: "Why",
            cell: ({ cause }) => <span className="wrap-anywhere">{capitalised(cause)}.</span>,
          },
          {
            header: "Actions",
            kind: "actions",
            cell: ({ id }) => (
              <RemoveButton
                operation="discardRejectedBookings"
                id={id}
                verb="Discard"
                subject="the rows with this fault"
              />
            ),
          },
        ]}
      />
    </Screen>
  );
}
