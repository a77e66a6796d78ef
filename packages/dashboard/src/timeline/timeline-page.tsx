import { useEffect, useState } from "preact/hooks";
import { useIsLimited } from "../access/session.ts";
import { collisionsQuery, timelineQuery } from "../api/queries.ts";
import type { Collisions, Timeline } from "../api/replies.ts";
import { useQuery } from "../api/use-query.ts";
import { plural } from "../format.ts";
import { type PageProps, setSearch } from "../router.ts";
import { Field, type Options, Select } from "../ui/field.tsx";
import { Page } from "../ui/page.tsx";
import { Pager } from "../ui/paging.tsx";
import { SearchBox } from "../ui/search-box.tsx";
import { Segments } from "../ui/segments.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { CollisionsCard } from "./collisions.tsx";
import { LaneKey, Lanes } from "./lanes.tsx";
import "../styles/timeline.css";

const SPANS: Options = [
  ["day", "Day"],
  ["week", "Week"],
];
const SIDES: Options = [
  ["last", "Last"],
  ["", "Both"],
  ["next", "Next"],
];

function TimelinePager({ timeline, onTurn }: { timeline: Timeline; onTurn(page: number): void }) {
  const { page, pages, task_count } = timeline;
  return (
    <Pager
      position={`Page ${page} of ${pages}, ${plural(task_count, "task")}`}
      steps={[
        { label: "Previous", possible: page > 1, take: () => onTurn(page - 1) },
        { label: "Next", possible: page < pages, take: () => onTurn(page + 1) },
      ]}
    />
  );
}

const NOT_ASKED = { key: "no collisions", load: async () => undefined };

export function TimelinePage({ search }: PageProps) {
  const span = search.get("span") === "week" ? "week" : "day";
  const [side, tag, q] = [search.get("show") ?? "", search.get("tag") ?? "", search.get("q") ?? ""];
  // A new filter starts from the top.
  const filter = JSON.stringify([span, tag, q]);
  const [turned, setTurned] = useState({ filter, page: 1 });
  const answer = useQuery(timelineQuery({ span, tag, q, page: turned.filter === filter ? turned.page : 1 }));
  // Collisions are between any tasks, and so not for someone who sees only some.
  const isLimited = useIsLimited();
  const collisions = useQuery<Collisions | undefined>(isLimited ? NOT_ASKED : collisionsQuery({ span, tag }));
  // Kept while another answer loads, so that the list does not change under the hand that is using it.
  const [tags, setTags] = useState<string[]>([]);
  useEffect(() => answer.data && setTags(answer.data.tags), [answer.data]);
  const actions = (
    <>
      <Segments label="Side of now" value={side} options={SIDES} onChange={(show) => setSearch({ show })} />
      <Segments
        label="Span"
        value={span}
        options={SPANS}
        onChange={(chosen) => setSearch({ span: chosen })}
      />
    </>
  );
  return (
    <Page title="Timeline" subtitle="Past runs, and coming ones at their usual durations." actions={actions}>
      {side !== "last" && !isLimited && <CollisionsCard answer={collisions} span={span} />}
      <div class="card timeline">
        <div class="filters">
          <SearchBox label="Search" value={q} />
          {(tags.length > 0 || tag) && (
            <Field label="Tag">
              {(control) => (
                <Select
                  {...control}
                  value={tag}
                  options={[["", "Any tag"], ...tags.map((each) => [each, each] as const)]}
                  onChange={(chosen) => setSearch({ tag: chosen })}
                />
              )}
            </Field>
          )}
        </div>
        <Loaded answer={answer}>
          {(timeline) => {
            const now = Date.parse(timeline.now);
            const scale = {
              from: side === "next" ? now : Date.parse(timeline.from),
              to: side === "last" ? now : Date.parse(timeline.to),
            };
            if (timeline.rows.length === 0)
              return (
                <Empty>
                  No {tag || q ? "such " : ""}task has a run or a slot within a {span} of now.
                </Empty>
              );
            return (
              <>
                <Lanes
                  rows={timeline.rows}
                  collisions={collisions.data?.collisions ?? []}
                  {...{ scale, now }}
                />
                <LaneKey />
                <TimelinePager timeline={timeline} onTurn={(page) => setTurned({ filter, page })} />
              </>
            );
          }}
        </Loaded>
      </div>
    </Page>
  );
}
