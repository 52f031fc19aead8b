using System.Globalization;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Simulation;

/// <summary>The faults and the nodes' logs, as a digest that shows whether a replay was exact.</summary>
/// <param name="show">Gets each line, for one who follows a single seed.</param>
internal sealed class Trace(Action<string>? show = null)
{
    private const ulong FnvPrime = 1099511628211;

    public Clock? Clock { get; set; }

    public ulong Digest { get; private set; } = 14695981039346656037;

    /// <summary>How often each kind of thing happened, which shows that the faults did strike.</summary>
    public SortedDictionary<string, long> Counts { get; } = new(StringComparer.Ordinal);

    public void Note(string who, string kind, string detail = "")
    {
        Counts[kind] = Counts.GetValueOrDefault(kind) + 1;
        var seconds = Clock?.Now.TotalSeconds;
        var line = string.Create(CultureInfo.InvariantCulture, $"{seconds,11:F6} {who} {kind} {detail}");
        foreach (var letter in line)
        {
            Digest = (Digest ^ letter) * FnvPrime;
        }

        show?.Invoke(line);
    }

    public ILogger LogOf(string node) => new NodeLog(this, node);

    private sealed class NodeLog(Trace trace, string node) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter) =>
            trace.Note(node, eventId.Name ?? "log", formatter(state, exception));
    }
}
