using System.Collections.Concurrent;
using System.Text.Json;
using ActorPortfolio.Cluster.Diagnostics;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>Collects a node's log as operators get it.</summary>
internal sealed class LogLines(LogLevel least = LogLevel.Debug)
{
    private readonly ConcurrentQueue<string> lines = [];

    public ILogger Logger => new LineLogger(lines.Enqueue, least, json: true, text => text);

    public List<JsonElement> Events(string name) => [.. lines.Select(line => JsonElement.Parse(line)).Where(line => line.GetProperty("event").GetString() == name)];

    public Task WaitFor(string name, int times = 1) => Wait.Until(() => Task.FromResult(this), log => log.Events(name).Count >= times);

    public override string ToString() => string.Join('\n', lines);
}
