using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cluster.Diagnostics;

/// <summary>Writes each event as one line, of JSON or of text. What Akka logs becomes the event <c>akka</c>.</summary>
/// <param name="write">Takes a line, from any thread.</param>
/// <param name="least">The lowest level to write.</param>
/// <param name="json">Whether lines are JSON.</param>
/// <param name="redact">Takes passwords out of a text.</param>
internal sealed class LineLogger(Action<string> write, LogLevel least, bool json, Func<string, string> redact) : ILogger
{
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= least;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (!IsEnabled(logLevel))
        {
            return;
        }

        var time = DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
        var level = logLevel switch { <= LogLevel.Debug => "debug", LogLevel.Information => "info", LogLevel.Warning => "warning", _ => "error" };
        var message = redact(formatter(state, exception) + (exception is null ? "" : $" ({exception.GetBaseException().Message})"));
        if (!json)
        {
            write($"{time} {level} {eventId.Name ?? "akka"}: {string.Concat(message.Select(letter => char.IsControl(letter) ? ' ' : letter))}");
            return;
        }

        var line = new JsonObject { ["time"] = time, ["level"] = level, ["event"] = eventId.Name ?? "akka", ["message"] = message };
        if (eventId.Name is not null && state is IEnumerable<KeyValuePair<string, object?>> fields)
        {
            foreach (var (name, value) in fields.Where(field => !field.Key.StartsWith('{')))
            {
                line[JsonNamingPolicy.CamelCase.ConvertName(name)] = value is int number ? number : redact(value?.ToString() ?? "");
            }
        }

        write(line.ToJsonString(Readable));
    }
}
