using System.Text;
using System.Text.Json.Nodes;

namespace ActorPortfolio.Faults.Tests;

internal sealed record LogEvent(JsonNode Fields)
{
    public string Name => this["event"];

    public DateTime Time => Fields["time"]!.GetValue<DateTime>();

    public string this[string field] => Fields[field]?.ToString() ?? "";
}

/// <summary>Follows the JSON lines that a node writes to standard error.</summary>
internal sealed class EventLog(string path)
{
    private readonly List<LogEvent> events = [];
    private long bytesRead;

    public IReadOnlyList<LogEvent> Read()
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
        var fresh = new byte[RandomAccess.GetLength(file) - bytesRead];
        var wholeLines = fresh.AsSpan(0, RandomAccess.Read(file, fresh, bytesRead)).LastIndexOf((byte)'\n') + 1;
        bytesRead += wholeLines;
        events.AddRange(Encoding.UTF8.GetString(fresh, 0, wholeLines).Split('\n').Where(line => line.StartsWith('{')).Select(line => new LogEvent(JsonNode.Parse(line)!)));
        return events;
    }
}
