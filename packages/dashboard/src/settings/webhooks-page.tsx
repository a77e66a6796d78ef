import { shellQuote } from "@belfry/protocol/shell";
import { useState } from "preact/hooks";
import { settingsQuery } from "../api/queries.ts";
import { reachable } from "../api/reachable.ts";
import type { Webhook } from "../api/replies.ts";
import { useQuery } from "../api/use-query.ts";
import { Action } from "../ui/action.tsx";
import { Copyable } from "../ui/copyable.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import { Card, Page } from "../ui/page.tsx";
import { Empty, Loaded, Notice } from "../ui/states.tsx";
import { ifMatch } from "./form.tsx";
import { WebhookForm } from "./webhook-form.tsx";

interface CardProps {
  webhook: Webhook;
  /** One that was made on this visit. */
  secret: string | undefined;
  onSecret(secret: string | undefined): void;
  onEdit(): void;
}

function WebhookCard({ webhook, secret, onSecret, onEdit }: CardProps) {
  const { name, revision } = webhook;
  const url = reachable(webhook.url, `/webhooks/${name}`);
  const request = { params: { name }, headers: ifMatch(revision) };
  const actions = (
    <>
      <button type="button" class="button small" aria-label={`Change ${name}`} onClick={onEdit}>
        Change
      </button>
      <Action
        needs="admin"
        label="New secret"
        subject={`for ${name}`}
        look="small"
        confirm={{
          question: `Give ${name} a new secret?`,
          consequence: "Senders that have the old one are refused at once.",
        }}
        act={async (api) =>
          onSecret(
            (await api.call("PATCH /settings/webhooks/{name}", { ...request, body: { new_secret: true } }))
              .secret,
          )
        }
      />
      <Action
        needs="admin"
        label="Remove"
        subject={name}
        icon="trash"
        look="bare"
        confirm={{
          question: `Remove ${name}?`,
          consequence: "Its senders are refused at once. Its past alerts stay.",
        }}
        act={(api) => api.call("DELETE /settings/webhooks/{name}", request).then(() => `${name} is removed.`)}
      />
    </>
  );
  return (
    <Card title={name} actions={actions}>
      {secret && (
        <Notice tone="warn">Copy the secret now. It is in config.json, and is not shown here again.</Notice>
      )}
      <div class="copyables padded">
        <Copyable label="URL" text={url} />
        {secret && <Copyable label="Secret" text={secret} />}
        <Copyable
          label="curl line"
          text={`curl -H "Authorization: Bearer ${secret ?? "$SECRET"}" -d 'Hello from curl' ${shellQuote(url)}`}
        />
        {!secret && (
          <small>
            <code>$SECRET</code> stands for{" "}
            {webhook.secret.startsWith("$") ? (
              <code>{webhook.secret}</code>
            ) : (
              "its secret, which is in config.json"
            )}
            .
          </small>
        )}
      </div>
    </Card>
  );
}

export function WebhooksPage() {
  const answer = useQuery(settingsQuery);
  const [editing, setEditing] = useState<{ webhook?: Webhook }>();
  const [secrets, setSecrets] = useState(new Map<string, string>());
  const close = () => setEditing(undefined);

  function keep(name: string, secret: string | undefined) {
    if (secret) setSecrets((known) => new Map(known).set(name, secret));
    close();
  }

  return (
    <Page
      title="Webhooks"
      subtitle="URLs at which other programs report alerts, such as Grafana, Alertmanager or a script."
      actions={
        <button type="button" class="button primary" onClick={() => setEditing({})}>
          <Icon name="plus" />
          New webhook
        </button>
      }
    >
      <Loaded answer={answer}>
        {({ webhooks }) => (
          <>
            {webhooks.length === 0 && (
              <div class="card">
                <Empty>There are no webhooks yet.</Empty>
              </div>
            )}
            {/* The newest is the last in the file, and the one whose secret must be seen. */}
            {webhooks.toReversed().map((webhook) => (
              <WebhookCard
                key={webhook.name}
                webhook={webhook}
                secret={secrets.get(webhook.name)}
                onSecret={(secret) => keep(webhook.name, secret)}
                onEdit={() => setEditing({ webhook })}
              />
            ))}
          </>
        )}
      </Loaded>
      {editing && (
        <Dialog title={editing.webhook ? `Change ${editing.webhook.name}` : "New webhook"} onClose={close}>
          <WebhookForm webhook={editing.webhook} onDone={keep} />
        </Dialog>
      )}
    </Page>
  );
}
