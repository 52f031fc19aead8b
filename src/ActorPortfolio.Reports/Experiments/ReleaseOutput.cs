using System.Text.Json;
using ActorPortfolio.Experiments;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>Says which release made which runs.</summary>
internal static class ReleaseOutput
{
    public const string Title = "Runs by release";

    private const int MostSpans = 6;

    public static void WriteReleases(this Utf8JsonWriter json, IEnumerable<ReleaseShare> shares)
    {
        json.WriteStartArray("releases");
        foreach (var share in shares)
        {
            json.WriteStartObject();
            json.WriteString("version", share.Release);
            json.WriteNumber("runs", share.Runs);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>"0.1.0:12 0.2.0:1", for one field of a CSV record.</summary>
    public static string AsField(IEnumerable<ReleaseShare> shares) =>
        string.Join(' ', shares.Select(share => $"{share.Release}:{Cell.Digits(share.Runs).Exact}"));

    /// <summary>A row for each release in each cell.</summary>
    public static Table TableOf(ExperimentSummary summary, IEnumerable<CellSummary> cells)
    {
        var table = new Table([.. summary.Grid.Axes, "Release", "Runs", "Which, counted from 0"]);
        foreach (var cell in cells)
        {
            foreach (var (release, runs) in cell.Releases)
            {
                var own = cell.Outcomes.Where(outcome => outcome.Release == release);
                List<RunAddress> addresses = [.. own.Select(outcome => summary.Plan.AddressOf(outcome.Run))];
                var which = cell.HeldOut is null ? Repetitions(addresses) : Windows(addresses);
                table.Add([.. ExperimentTables.Names(summary, cell), release, Cell.Whole(runs), which]);
            }
        }

        return table;
    }

    private static string Repetitions(List<RunAddress> addresses) =>
        Spans("repetition", [.. addresses.Select(address => address.Repetition)]);

    // Repetitions in which the release made the same windows are named together.
    private static string Windows(List<RunAddress> addresses)
    {
        var groups = addresses
            .GroupBy(address => address.Repetition, address => address.Window)
            .GroupBy(windows => Spans("window", [.. windows]), windows => windows.Key)
            .Select(repetitions => $"{repetitions.Key} of {Spans("repetition", [.. repetitions])}");
        return Shortened("; ", [.. groups]);
    }

    /// <summary>"windows 0-3, 7", for ascending numbers.</summary>
    private static string Spans(string noun, List<int> numbers)
    {
        var spans = new List<string>();
        var start = 0;
        for (var end = 0; end < numbers.Count; end++)
        {
            var goesOn = end + 1 < numbers.Count && numbers[end + 1] == numbers[end] + 1;
            if (!goesOn)
            {
                var first = Cell.Digits(numbers[start]).Exact;
                spans.Add(start == end ? first : $"{first}-{Cell.Digits(numbers[end]).Exact}");
                start = end + 1;
            }
        }

        var plural = numbers.Count == 1 ? "" : "s";
        return $"{noun}{plural} {Shortened(", ", spans)}";
    }

    private static string Shortened(string separator, List<string> parts) =>
        string.Join(separator, parts.Count > MostSpans ? [.. parts.Take(MostSpans), "..."] : parts);
}
