using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Statistics;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Reports.Traces;

/// <summary>What each member of a traced team did, and where the winner came from.</summary>
internal sealed class TraceSection(OptimizeResult result, SearchTrace trace)
{
    private const int MostRows = 64;

    private string Origin
    {
        get
        {
            var (member, epoch, value, route) = trace.Winner;
            var finder = trace.Members[member];
            var when = epoch == 0 ? "at its start" : $"in epoch {Whole(epoch)}";
            var help = route is [.., var last]
                ? $" Its last new best from outside had come from member {last.From} after epoch {Whole(last.Epoch)}."
                : " No migrant had given it a new best before.";
            var sequel = Ranks.AreTied(value, result.Value)
                ? ""
                : $" The solver then reached {Cell.Significant(result.Value, 7)}.";
            return $"Member {member}, a {finder.Algorithm} {finder.Kind}, found the search's best value, "
                + $"{Cell.Significant(value, 7)}, {when}.{(trace.Members.Count > 1 ? help : "")}{sequel}";
        }
    }

    private string? Cut => trace.Members.Count > MostRows
        ? $"These are the first {MostRows} of {Counted(trace.Members.Count, "member")}; --format json has them all."
        : null;

    /// <summary>Null for a result without a trace.</summary>
    public static TraceSection? Of(OptimizeResult? result) => result?.Trace is { } trace ? new(result, trace) : null;

    public void WriteText(TextWriter output)
    {
        Members().WriteText(output);
        output.WriteLine();
        foreach (var line in Wording.Lines($"{Origin} {Cut}".TrimEnd().Split(' '), " ", 100))
        {
            output.WriteLine(line);
        }
    }

    /// <param name="page">The report.</param>
    /// <param name="heading">Says which search this is, where the report has several.</param>
    public void AddTo(ReportPage page, string heading = "The team")
    {
        var charts = new TraceCharts(result, trace);
        page.Section(heading, Origin).Table(Members());
        if (Cut is { } cut)
        {
            page.Paragraph(cut);
        }

        if (trace.Members.Any(member => member.Epochs.Count > 1))
        {
            charts.AddCurves(page);
        }

        if (trace.Migrations.Count > 0)
        {
            page.Subheading("Migrations, and where the winner came from").Paragraph(
                "Each dot is a migrant, in the row of its receiver. The line follows the migrants that gave a member "
                + $"a new best, up to the finding of the winner.{Thinning()}");
            page.Chart(charts.Migrations());
        }
    }

    private string Thinning() =>
        trace.ExchangeStep > 1 ? $" The dots are of one exchange in {Whole(trace.ExchangeStep)}." : "";

    private Table Members()
    {
        var table = new Table("Member", "Algorithm", "Kind", "Epochs", "Evaluations", "Best", "Migrants", "Accepted");
        foreach (var (number, member) in trace.Members.Take(MostRows).Index())
        {
            var last = member.Epochs[^1];
            table.Add(
                Cell.Whole(number),
                member.Algorithm,
                member.Kind,
                Cell.Whole(last.Epoch),
                Cell.Whole(last.Evaluations),
                Cell.Significant(last.Best, 7),
                Cell.Whole(member.Received),
                Cell.Whole(member.Accepted));
        }

        return table;
    }
}
