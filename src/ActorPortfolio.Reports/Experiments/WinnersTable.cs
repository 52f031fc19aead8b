using ActorPortfolio.Experiments;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>What the traces of each cell's runs say together.</summary>
internal static class WinnersTable
{
    public const string Title = "Where the winners came from";

    public const string Note =
        "Migrants and the winner's epoch are means over a cell's runs. A winner was helped if a migrant had given its "
        + "finder a new best before.";

    /// <summary>Null if no run has a trace.</summary>
    public static Table? Of(Grid grid, IEnumerable<CellSummary> cells)
    {
        var table = new Table("Cell", "Migrants", "Accepted", "Winner's epoch", "Helped", "Most often found by");
        foreach (var cell in cells)
        {
            var traces = cell.Results.Select(result => result.Trace).OfType<SearchTrace>().ToList();
            if (traces.Count == 0)
            {
                continue;
            }

            var members = traces.SelectMany(trace => trace.Members).ToList();
            double received = members.Sum(member => member.Received);
            var (finder, wins) = traces.CountBy(FinderOf).MaxBy(kind => kind.Value);
            table.Add(
                grid.Label(cell.Index),
                Cell.Number(received / traces.Count, 1),
                Cell.Percent(members.Sum(member => member.Accepted) / received, 0),
                Cell.Number(traces.Average(trace => trace.Winner.Epoch), 1),
                Cell.Percent(traces.Average(trace => trace.Winner.Route is [] ? 0 : 1), 0),
                $"{finder} ({Cell.Percent((double)wins / traces.Count, 0)})");
        }

        return table.Rows.Count > 0 ? table : null;
    }

    private static string FinderOf(SearchTrace trace)
    {
        var finder = trace.Members[trace.Winner.Member];
        return $"{finder.Algorithm} {finder.Kind}";
    }
}
