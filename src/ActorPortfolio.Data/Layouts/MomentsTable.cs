using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Layouts;

/// <summary>Keeps a table of means, risks, covariances or correlations from being read as a short history.</summary>
internal static class MomentsTable
{
    private const string Statistics =
        "mean mu expected volatility vol risk sigma sd std stdev stddev deviation variance covariance correlation "
        + "sharpe media esperado volatilidad riesgo desviacion varianza";

    public static void Refuse(Layout layout)
    {
        if (!layout.IsDated && Evidence(layout) is { } evidence)
        {
            throw new InputException(
                $"{layout.Table.Source} seems to hold means, risks or covariances rather than a history: {evidence}. "
                + "Give prices or returns with a row for each date, or name the moments with --means and "
                + "--covariance-file, in place of DATA.");
        }
    }

    private static string? Evidence(Layout layout)
    {
        var numeric = layout.Columns.FindAll(column => column.Kind == CellKind.Number);
        var headings = numeric.Select(column => column.Heading).ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (layout.Columns.Find(column => column.Kind == CellKind.Text) is { } labels)
        {
            var names = layout.Body.Rows.ConvertAll(row => row[labels.Index]).FindAll(name => name.Length > 0);
            if (names.Count(headings.Contains) is >= 2 and var named && named * 2 >= names.Count)
            {
                return "its rows are named as its columns";
            }

            if (names.Count > 1 && names.Count(IsStatistic) * 2 > names.Count)
            {
                return $"a row is labelled {Words.Quote(names.Find(IsStatistic))}";
            }

            var listsAssets = labels.Role is Role.Ticker or Role.Name;
            var statistics = headings.Where(IsStatistic).Order(StringComparer.Ordinal).ToList();
            if (statistics.Count > 0 && (listsAssets || statistics.Count * 2 > headings.Count))
            {
                return $"a column is headed {Words.Quote(statistics[0])}";
            }
        }

        return IsSymmetric(layout, numeric) ? "it is a symmetric matrix" : null;
    }

    private static bool IsStatistic(string label) => Words.Split(label).Count <= 3 && Words.Says(label, Statistics);

    // The matrix may follow a column of means. Only the sampled rows of a large one are compared.
    private static bool IsSymmetric(Layout layout, List<Column> numeric)
    {
        var rows = layout.Body.Rows.Count;
        bool MirrorsFrom(int first) => numeric.Count - first >= rows && Enumerable.Range(0, rows).All(
            i => Enumerable.Range(0, i).All(j => numeric[first + i].Values[j] == numeric[first + j].Values[i]));

        return rows >= 3 && Enumerable.Range(0, 3).Any(first => MirrorsFrom(first) && !IsFlat(numeric[first]));
    }

    private static bool IsFlat(Column column) => column.Values.Distinct().Count() == 1;
}
