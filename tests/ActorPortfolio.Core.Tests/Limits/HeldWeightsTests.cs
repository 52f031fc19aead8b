using ActorPortfolio.Limits;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Limits;

public class HeldWeightsTests
{
    [Theory]
    [InlineData(HoldingUnit.Weight, 1, 1.3, -0.3, 0, 1.3, -0.3)]
    [InlineData(HoldingUnit.Weight, 0, 0.5, -0.48, 0, 0.5, -0.48)]
    [InlineData(HoldingUnit.Weight, 1.5, 1, 0.6, 0, 1, 0.6)]
    [InlineData(HoldingUnit.Weight, 1, 0.502, 0.502, 0, 0.5, 0.5)]
    [InlineData(HoldingUnit.Weight, 1, 0.5, 0.3, 0.2, 0.5, 0.3)]
    [InlineData(HoldingUnit.Value, 1, 1300, -300, 0, 1.3, -0.3)]
    [InlineData(HoldingUnit.Value, 0, 500, -500, 1000, 0.5, -0.5)]
    [InlineData(HoldingUnit.Value, 1.5, 1000, 500, -500, 1, 0.5)]
    [InlineData(HoldingUnit.Shares, 1, 130, -15, 0, 1.3, -0.3)]
    [InlineData(HoldingUnit.Shares, 0, 50, -25, 1000, 0.5, -0.5)]
    public void Weights_are_signed_shares_of_the_wealth(
        HoldingUnit unit, double net, double a, double b, double cash, double weightOfA, double weightOfB)
    {
        var weights = Of(unit, net, a, b, cash);
        Assert.Equal(["A", "B"], weights.Keys);
        Assert.Equal(weightOfA, weights["A"], 1e-15);
        Assert.Equal(weightOfB, weights["B"], 1e-15);
    }

    [Theory]
    [InlineData(HoldingUnit.Weight, 1, 1, 0.6, "add up to 160%")]
    [InlineData(HoldingUnit.Weight, 1, 130, -30, "add up to 10000%")]
    [InlineData(HoldingUnit.Value, 0, 500, -400, "does not tell the wealth")]
    [InlineData(HoldingUnit.Value, 1, 500, -499, "does not tell the wealth")]
    [InlineData(HoldingUnit.Shares, 1, 0, -10, "does not tell the wealth")]
    public void Amounts_that_give_no_weights_are_refused(HoldingUnit unit, double net, double a, double b, string cause)
    {
        var error = Assert.Throws<InputException>(() => Of(unit, net, a, b, cash: 0));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    private static OrderedDictionary<string, double> Of(HoldingUnit unit, double net, double a, double b, double cash)
    {
        KeyValuePair<string, decimal>[] amounts =
            [new("A", (decimal)a), new("B", (decimal)b), new("CASH", (decimal)cash)];
        var holdings = new CurrentHoldings(unit, Array.FindAll(amounts, held => held.Value != 0));
        return HeldWeights.Of(holdings, new AssetNames(["A", "B"], "the data"), name => name == "A" ? 10 : 20, net);
    }
}
