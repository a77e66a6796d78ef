import { useState } from "preact/hooks";
import { settingsQuery } from "../api/queries.ts";
import type { Settings } from "../api/replies.ts";
import { useQuery } from "../api/use-query.ts";
import { Subscription } from "../notifications/subscription.tsx";
import { TestButton, TestResult } from "../notifications/test.tsx";
import { Action } from "../ui/action.tsx";
import { Badge } from "../ui/badge.tsx";
import { Card, Facts, Page } from "../ui/page.tsx";
import { Loaded, Notice } from "../ui/states.tsx";
import { LimitsCard } from "./limits-card.tsx";
import { isGuessable, isPublic } from "./ntfy-server.ts";
import { Overridden, ServerForm } from "./server-form.tsx";

function loginOf({ ntfy, overrides }: Settings) {
  if (overrides?.token) return <Overridden variable="BELFRY_NTFY_TOKEN" value="A token" />;
  if (ntfy.token?.startsWith("$")) return <code>{ntfy.token}</code>;
  if (ntfy.token) return "A stored token";
  return ntfy.url_has_login && !overrides?.url ? "Stored in the server's URL" : "None";
}

function ServerFacts({ settings }: { settings: Settings }) {
  const { ntfy, overrides } = settings;
  return (
    <div class="stack padded">
      <Facts
        facts={[
          [
            "Server",
            overrides?.url ? (
              <Overridden key="url" variable="BELFRY_NTFY_URL" value={overrides.url} />
            ) : (
              ntfy.url
            ),
          ],
          ["Topic", ntfy.topic],
          ["Login", loginOf(settings)],
        ]}
      />
      {isPublic(overrides?.url ?? ntfy.url ?? "") && (
        <Notice tone="warn">
          This is the public server: anyone who knows the topic can read it.
          {isGuessable(ntfy.topic ?? "") && " Yours is short enough to guess, so change it."}
        </Notice>
      )}
    </div>
  );
}

function ServerCard({ settings }: { settings: Settings }) {
  const [editing, setEditing] = useState(false);
  const { enabled } = settings.ntfy;
  const close = () => setEditing(false);
  const actions = enabled && !editing && (
    <>
      <Action
        needs="admin"
        label="Turn off"
        look="small"
        confirm={{
          question: "Turn ntfy off?",
          consequence:
            "Unless there are other channels, a failure then tells nobody, and notifications that wait to be sent are dropped.",
        }}
        act={(api) =>
          api.call("PATCH /settings/ntfy", { body: { enabled: false } }).then(() => "ntfy is off.")
        }
      />
      <button
        type="button"
        class="button small"
        aria-label="Change the server"
        onClick={() => setEditing(true)}
      >
        Change
      </button>
    </>
  );
  return (
    <Card title="1. Choose a server" actions={actions}>
      {!settings.overrides && (
        <Notice tone="warn">
          No notifier answers, so it is unknown whether its environment overrides the server or the token.
        </Notice>
      )}
      {editing || !enabled ? (
        <ServerForm
          key={enabled ? "on" : settings.ntfy.revision}
          settings={settings}
          onSaved={close}
          onCancel={enabled ? close : undefined}
        />
      ) : (
        <ServerFacts settings={settings} />
      )}
    </Card>
  );
}

function TestCard() {
  const [id, setId] = useState<string>();
  return (
    <Card title="3. Send a test" actions={<TestButton onSent={setId} />}>
      {id ? <TestResult id={id} /> : <p class="padded faint">It takes the same way as news of a failure.</p>}
    </Card>
  );
}

export function NtfyPage() {
  const answer = useQuery(settingsQuery);
  const ntfy = answer.data?.ntfy;
  const subtitle = (
    <>
      Belfry tells your phone through ntfy. Mail, web push and chats are under Channels.
      {ntfy &&
        (ntfy.enabled ? (
          <Badge tone="good" icon="check" label="On" />
        ) : (
          <Badge tone="warn" icon="muted" label="Off" />
        ))}
    </>
  );
  return (
    <Page title="Notification settings" subtitle={subtitle}>
      <Loaded answer={answer}>
        {(settings) => (
          <>
            <ServerCard settings={settings} />
            {settings.ntfy.enabled && (
              <>
                <Card title="2. Subscribe your phone">
                  <div class="padded">
                    <Subscription />
                  </div>
                </Card>
                {/* A result says nothing about other settings than its own. */}
                <TestCard key={settings.ntfy.revision} />
                <LimitsCard ntfy={settings.ntfy} />
              </>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}
