using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs.Splits;

/// <summary>A column in the tuner's units.</summary>
/// <param name="Sign">+1 long, −1 short.</param>
/// <param name="Floor">Its least size if held.</param>
/// <param name="Cap">Its largest.</param>
/// <param name="Slope">Its linear term.</param>
/// <param name="Rows">Its slope in each row.</param>
internal readonly record struct ScaledColumn(double Sign, double Floor, double Cap, double Slope, double[] Rows);

/// <summary>
/// The open assets of a form in the units that suit the tuner, whatever the market: the matrix is one of correlations,
/// a usual holding has a size of a half, and its slope in each row is about 1. The units do not depend on which assets
/// are open, so a tuning can go on with fewer.
/// </summary>
internal sealed class ScaledForm
{
    private const double UsualSize = 0.5;

    // A riskless asset still needs a scale.
    private const double SmallestVarianceShare = 0.01;

    private readonly QuadraticForm form;
    private readonly double usualRisk;

    /// <param name="form">The problem.</param>
    /// <param name="open">The stances open to each asset.</param>
    public ScaledForm(QuadraticForm form, Stance[] open)
    {
        this.form = form;
        var (held, weights, _) = form.Guide;
        usualRisk = held.Zip(weights, (asset, weight) => RiskOf(asset) * Math.Abs(weight)).Average() / UsualSize;
        LevelUnit = usualRisk * usualRisk * form.Unit;
        Rows = ScaledRows();

        var sides = Enumerable.Range(0, form.Columns.Length)
            .Where(column => open[form.Columns[column].Asset].HasFlag(form.Columns[column].Side))
            .GroupBy(column => form.Columns[column].Asset)
            .ToArray();
        var capsBind = form.Shares is { } shares
            && Enumerable.Range(0, shares.Length).Any(column => IsGuideAtCap(shares, column));
        Assets = Array.ConvertAll(sides, side => side.Key);
        Scales = Array.ConvertAll(Assets, ScaleOf);
        Columns = Array.ConvertAll(sides, side => side.Select(column => Scaled(column, capsBind)).ToArray());
        IsCounted = Array.ConvertAll(sides, side => form.Columns[side.First()].IsCounted);
        IsHeld = [.. Assets.Select((asset, place) => !open[asset].HasFlag(Stance.Out) || !IsCounted[place])];
        Normal = Array.ConvertAll(Columns, own => own[0].Sign * own[0].Rows[QuadraticForm.NormalRow]);
        IsLongOnly = Array.TrueForAll(Columns, own => own is [{ Sign: > 0 }]);
    }

    public int Count => Assets.Length;

    /// <summary>Ascending. An asset's place is its position here.</summary>
    public int[] Assets { get; }

    /// <summary>By place, the size that a weight of 1 has.</summary>
    public double[] Scales { get; }

    /// <summary>By place, the sides that are open.</summary>
    public ScaledColumn[][] Columns { get; }

    public bool[] IsCounted { get; }

    public bool[] IsHeld { get; }

    /// <summary>Whether no product of two sizes can be negative.</summary>
    public bool IsLongOnly { get; }

    /// <summary>With a slope for each of the form's columns.</summary>
    public FormRow[] Rows { get; }

    /// <summary>
    /// By place, the slope of the first row. With signed sizes it adds up to <see cref="NormalTotal"/>.
    /// </summary>
    public double[] Normal { get; }

    public double NormalTotal => Rows[QuadraticForm.NormalRow].Most;

    /// <summary>The form's level for 1 of the tuner's.</summary>
    public double LevelUnit { get; }

    /// <summary>Writes one asset's correlation with each of the first so many.</summary>
    public void Gather(int place, Span<double> target)
    {
        form.Covariance.Gather(Assets[place], Assets.AsSpan(0, target.Length), target);
        var own = 1 / (Scales[place] * usualRisk * usualRisk);
        for (var other = 0; other < target.Length; other++)
        {
            target[other] *= own / Scales[other];
        }
    }

    public double Correlation(int first, int second) =>
        form.Covariance[Assets[first], Assets[second]] / (Scales[first] * Scales[second] * usualRisk * usualRisk);

    /// <summary>By place, the guide's signed size.</summary>
    public double[] GuideSizes() => [.. Assets.Zip(Scales, (asset, scale) => scale * form.Guide.WeightOf(asset))];

    private double RiskOf(int asset) =>
        Math.Sqrt(Math.Max(form.Covariance.Variances[asset], SmallestVarianceShare * form.Covariance.TypicalVariance));

    private double ScaleOf(int asset) => RiskOf(asset) / usualRisk;

    private bool IsGuideAtCap(Column[] shares, int column) =>
        form.GuideSize(column) >= (shares[column].Cap * form.Guide.Weights.Sum()) - Tolerances.CheckedBreach;

    /// <summary>
    /// A ratio's caps move with its scale. Where they matter, those at the guide's scale are the aim.
    /// </summary>
    private ScaledColumn Scaled(int index, bool capsBind)
    {
        var column = form.Columns[index];
        var scale = ScaleOf(column.Asset);
        var cap = capsBind && form.Shares is { } shares ? shares[index].Cap * form.Guide.Weights.Sum() : column.Cap;
        var slope = form.Slopes[index] / (scale * LevelUnit);
        var rows = Array.ConvertAll(Rows, row => row.Slopes[index]);
        return new ScaledColumn(column.Sign, scale * column.Floor, scale * Math.Max(cap, column.Floor), slope, rows);
    }

    private FormRow[] ScaledRows()
    {
        var normal = form.Rows[QuadraticForm.NormalRow];
        int[] held = [.. Enumerable.Range(0, form.Columns.Length).Where(column => form.GuideSize(column) > 0)];
        return Array.ConvertAll(form.Rows, row =>
        {
            // A row that lies nearly along the first would make their duals hard to tell apart.
            var isCentred = !ReferenceEquals(row, normal) && normal.Most != 0;
            var centre = isCentred ? held.Sum(column => row.Slopes[column] * form.GuideSize(column)) : 0;
            var along = isCentred ? centre / normal.Most : 0;
            var slopes = new double[form.Columns.Length];
            for (var column = 0; column < slopes.Length; column++)
            {
                var slope = row.Slopes[column] - (along * normal.Slopes[column]);
                slopes[column] = slope / ScaleOf(form.Columns[column].Asset);
            }

            var ofHeld = Math.Sqrt(held.Average(column => slopes[column] * slopes[column]));
            var unit = Math.Max(Math.Max(ofHeld, Vectors.LargestSize(slopes) / 20), Tolerances.Dust);
            Vectors.Scale(slopes, 1 / unit);
            return new FormRow(slopes, (row.Least - centre) / unit, (row.Most - centre) / unit)
            {
                Softness = row.Softness * LevelUnit / (unit * unit),
            };
        });
    }
}
