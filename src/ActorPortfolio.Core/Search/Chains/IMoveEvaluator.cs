namespace ActorPortfolio.Search.Chains;

/// <summary>Costs moves of weight between two assets. Implement it on a struct, which the move loop inlines.</summary>
internal interface IMoveEvaluator
{
    /// <summary>Starts afresh from a portfolio, and returns its cost.</summary>
    double Load(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights);

    /// <summary>The cost after the move, which is not made.</summary>
    double Trial(int seller, int buyer, double amount);

    /// <summary>Makes the move of the last trial.</summary>
    void Accept(int seller, int buyer, double amount);
}
