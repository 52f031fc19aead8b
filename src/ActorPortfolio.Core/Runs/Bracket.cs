namespace ActorPortfolio.Runs;

/// <summary>
/// Closes in on the last point where a rising function is at most zero, by the Illinois form of the secant method. The
/// function may be flat, or infinite beyond some point; the bracket still halves at least every third step.
/// </summary>
/// <param name="low">A point where the function is at most zero.</param>
/// <param name="atLow">Its value there.</param>
/// <param name="high">A point that the answer does not exceed.</param>
internal sealed class Bracket(double low, double atLow, double high)
{
    private const int StepsToHalve = 3;

    private double atHigh = double.PositiveInfinity;
    private double halvedWidth = (high - low) / 2;
    private int slowSteps;
    private bool? didLowMove;

    public double Width => high - low;

    /// <summary>The point to try, at least a margin away from both ends.</summary>
    public double Next(double margin)
    {
        var bisects = double.IsInfinity(atHigh) || slowSteps >= StepsToHalve - 1;
        var share = bisects ? 0.5 : atLow / (atLow - atHigh);
        return low + Math.Clamp(share * Width, margin, Width - margin);
    }

    public void Narrow(double point, double value)
    {
        // An end that stays put twice counts for half, or the secant would creep up from one side.
        var movesLow = value <= 0;
        var otherEndShare = didLowMove == movesLow ? 0.5 : 1;
        didLowMove = movesLow;
        if (movesLow)
        {
            low = point;
            atLow = value;
            atHigh *= otherEndShare;
        }
        else
        {
            high = point;
            atHigh = value;
            atLow *= otherEndShare;
        }

        slowSteps++;
        if (Width <= halvedWidth)
        {
            halvedWidth = Width / 2;
            slowSteps = 0;
        }
    }
}
