using System.Security.Cryptography;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Wire;

/// <summary>Plans and markets are stored and fetched under the hash of their bytes.</summary>
internal static class Blob
{
    public static string HashOf(ByteString content) => Convert.ToHexStringLower(SHA256.HashData(content.Span));
}
