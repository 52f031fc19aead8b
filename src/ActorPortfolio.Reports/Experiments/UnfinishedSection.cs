using System.Text.Json;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>
/// The best portfolio and the bound of each proof that has not ended, as of its last checkpoint or its stop.
/// </summary>
internal sealed class UnfinishedSection(IReadOnlyList<UnfinishedProof> proofs)
{
    private const string Title = "Proofs that have not ended";
    private const string Note = "Each has its best portfolio and its bound so far, and counts in no other figure.";
    private const int MostPortfolios = 4;

    public void WriteText(TextWriter output)
    {
        if (proofs.Count == 0)
        {
            return;
        }

        output.WriteLine();
        output.WriteLine($"{Title}. {Note}");
        Overview().WriteText(output);
        foreach (var proof in proofs.Take(MostPortfolios))
        {
            output.WriteLine();
            output.WriteLine(HeadingOf(proof));
            HoldingsSection.TableOf(proof.Result).WriteText(output);
        }
    }

    public void WriteField(Utf8JsonWriter json) => json.WriteObjects("unfinished", proofs, proof =>
    {
        json.WriteNumber("run", proof.Run);
        json.WriteNumber("nodes", proof.Nodes);
        json.WriteResultFields(proof.Result);
    });

    public void AddTo(ReportPage page)
    {
        if (proofs.Count == 0)
        {
            return;
        }

        page.Section(Title, Note).Table(Overview());
        foreach (var proof in proofs.Take(MostPortfolios))
        {
            page.Subheading(HeadingOf(proof)).Table(HoldingsSection.TableOf(proof.Result));
        }
    }

    private static string HeadingOf(UnfinishedProof proof) => $"The best portfolio of run {Cell.Digits(proof.Run)}";

    private Table Overview()
    {
        var table = new Table("Run", "Objective", "Value", "Bound", "Gap", "Nodes");
        foreach (var (run, result, nodes) in proofs)
        {
            table.Add(
                Cell.Digits(run),
                result.Objective,
                Cell.Significant(result.Value, 7),
                Cell.Significant(result.Bound, 7),
                result.Gap is { } gap ? Wording.RoundedUp(gap) : Cell.Missing,
                Cell.Whole(nodes));
        }

        return table;
    }
}
