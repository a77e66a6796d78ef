import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Page } from "../api/queries.ts";
import { type Query, useQuery } from "../api/use-query.ts";
import { count } from "../format.ts";
import { Empty, Loaded } from "./states.tsx";

export const PAGE_SIZE = 50;

interface Step {
  label: string;
  possible: boolean;
  take(): void;
}

export function Pager({ position, steps }: { position: string; steps: Step[] }) {
  if (!steps.some(({ possible }) => possible)) return null;
  return (
    <div class="pager">
      <span>{position}</span>
      {steps.map(({ label, possible, take }) => (
        <button
          key={label}
          type="button"
          class="button small"
          aria-disabled={!possible}
          onClick={(event) => {
            if (!possible) return;
            take();
            event.currentTarget.closest(".card")?.scrollIntoView();
          }}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

interface ListProps<T> {
  empty: ComponentChildren;
  children(items: T[]): ComponentChildren;
}

/** Pages through a list that the server keeps, newest first. A new filter starts from the top. */
export function ServerPages<T>({
  query,
  empty,
  children,
}: ListProps<T> & { query(cursor?: string): Query<Page<T>> }) {
  const filter = query().key;
  const [trail, setTrail] = useState<{ filter: string; cursors: string[] }>({ filter, cursors: [] });
  const cursors = trail.filter === filter ? trail.cursors : [];
  const answer = useQuery(query(cursors.at(-1)));
  const next = answer.data?.next;
  const move = (to: string[]) => setTrail({ filter, cursors: to });
  return (
    <>
      <Loaded answer={answer}>
        {({ items }) => (items.length > 0 ? children(items) : <Empty>{empty}</Empty>)}
      </Loaded>
      <Pager
        position={`Page ${cursors.length + 1}`}
        steps={[
          { label: "Newer", possible: cursors.length > 0, take: () => move(cursors.slice(0, -1)) },
          { label: "Older", possible: Boolean(next), take: () => next && move([...cursors, next]) },
        ]}
      />
    </>
  );
}

/** Pages through a list that is all at hand. */
export function LocalPages<T>({ items, empty, children }: ListProps<T> & { items: T[] }) {
  const [wanted, setPage] = useState(0);
  if (items.length === 0) return <Empty>{empty}</Empty>;
  const last = Math.ceil(items.length / PAGE_SIZE) - 1;
  const page = Math.min(wanted, last);
  const start = page * PAGE_SIZE;
  const shown = items.slice(start, start + PAGE_SIZE);
  return (
    <>
      {children(shown)}
      <Pager
        position={`${count(start + 1)}–${count(start + shown.length)} of ${count(items.length)}`}
        steps={[
          { label: "Previous", possible: page > 0, take: () => setPage(page - 1) },
          { label: "Next", possible: page < last, take: () => setPage(page + 1) },
        ]}
      />
    </>
  );
}
