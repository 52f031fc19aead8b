using System.Text.Json;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Traces;

internal static class TraceJson
{
    public static void WriteTrace(this Utf8JsonWriter json, SearchTrace trace)
    {
        json.WriteStartObject("trace");
        json.WriteObjects("members", trace.Members.Index(), one => WriteMember(json, one.Index, one.Item));
        json.WriteMigrations("migrations", trace.Migrations);
        json.WriteNumber("exchangeStep", trace.ExchangeStep);
        json.WriteStartObject("winner");
        json.WriteNumber("member", trace.Winner.Member);
        json.WriteNumber("epoch", trace.Winner.Epoch);
        json.WriteFinite("value", trace.Winner.Value);
        json.WriteMigrations("route", trace.Winner.Route);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    public static void WriteMigrations(this Utf8JsonWriter json, string name, IEnumerable<TracedMigration> moves) =>
        json.WriteObjects(name, moves, migration =>
        {
            json.WriteNumber("epoch", migration.Epoch);
            json.WriteNumber("from", migration.From);
            json.WriteNumber("to", migration.To);
            json.WriteFinite("value", migration.Value);
            json.WriteBoolean("accepted", migration.Accepted);
        });

    private static void WriteMember(Utf8JsonWriter json, int number, MemberTrace member)
    {
        json.WriteNumber("member", number);
        json.WriteString("kind", member.Kind);
        json.WriteString("algorithm", member.Algorithm);
        json.WriteNumber("received", member.Received);
        json.WriteNumber("accepted", member.Accepted);
        json.WriteObjects("epochs", member.Epochs, epoch =>
        {
            json.WriteNumber("epoch", epoch.Epoch);
            json.WriteNumber("evaluations", epoch.Evaluations);
            json.WriteFinite("best", epoch.Best);
            json.WriteFinite("mean", epoch.Mean);
            json.WriteFinite("diversity", epoch.Diversity);
            json.WriteFinite("temperature", epoch.Temperature);
            json.WriteFinite("acceptance", epoch.Acceptance);
        });
    }
}
