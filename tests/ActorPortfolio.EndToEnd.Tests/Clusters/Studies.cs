using System.Text.Json;
using System.Text.Json.Nodes;

namespace ActorPortfolio.EndToEnd.Tests.Clusters;

internal static class Studies
{
    public static string Prices { get; } = Path.Combine(Repository.Root, "examples", "prices.csv");

    /// <summary>Writes an experiment file from the JSON members that follow its name and data.</summary>
    public static string Spec(this ScratchFolder folder, string name, string members, string? data = null) =>
        folder.Write(name + ".json", $$"""{ "name": "{{name}}", "data": [{{JsonSerializer.Serialize(data ?? Prices)}}], {{members}} }""");

    /// <summary>Every run of an experiment's results, as printed, but for its time.</summary>
    public static List<string> Runs(this ProgramRun run) =>
        [.. run.Json.GetProperty("cells").EnumerateArray().SelectMany(cell => cell.GetProperty("runs").EnumerateArray()).Select(Timeless)];

    public static string Timeless(JsonElement result)
    {
        var copy = JsonNode.Parse(result.GetRawText())!.AsObject();
        copy.Remove("seconds");
        return copy.ToJsonString();
    }

    public static string Text(this JsonElement json, string name) => json.GetProperty(name).ToString();

    /// <summary>Runs a command again and again until its JSON meets the condition.</summary>
    public static JsonElement Until(Func<JsonElement, bool> holds, params string[] args)
    {
        var limit = DateTime.UtcNow.AddMinutes(2);
        while (true)
        {
            var json = TheProgram.Run([.. args, "--format", "json"]).Succeeded().Json;
            if (holds(json))
            {
                return json;
            }

            Assert.True(DateTime.UtcNow < limit, $"The condition never held; last seen: {json}");
        }
    }
}
