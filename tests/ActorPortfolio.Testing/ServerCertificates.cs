using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace ActorPortfolio.Testing;

/// <summary>An authority, with certificates for a server called localhost and for one database user.</summary>
public static class ServerCertificates
{
    public const string KeyPassword = "open-sesame";

    /// <summary>Writes ca, server and client, as .pem and .key, and the client's key again as encrypted.key.</summary>
    public static void Write(string folder, string user)
    {
        Directory.CreateDirectory(folder);
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var name = $"CN={Path.GetFileName(folder)} authority";
        var request = new CertificateRequest(name, authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        var now = DateTimeOffset.UtcNow;
        using var authority = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        Save(folder, "ca.pem", authority.ExportCertificatePem());
        Issue(authority, folder, "server", "localhost").Dispose();

        using var clientKey = Issue(authority, folder, "client", user);
        var cipher = new PbeParameters(PbeEncryptionAlgorithm.Aes256Cbc, HashAlgorithmName.SHA256, 1000);
        Save(folder, "encrypted.key", clientKey.ExportEncryptedPkcs8PrivateKeyPem(KeyPassword, cipher));
    }

    /// <summary>libpq refuses a key or a password that others may read.</summary>
    public static void Save(string folder, string name, string text)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        File.WriteAllText(path, text + "\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }
    }

    private static ECDsa Issue(X509Certificate2 authority, string folder, string file, string subject)
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={subject}", key, HashAlgorithmName.SHA256);
        byte[] serial = [1, .. RandomNumberGenerator.GetBytes(15)];
        using var certificate = request.Create(authority, authority.NotBefore, authority.NotAfter, serial);
        Save(folder, file + ".pem", certificate.ExportCertificatePem());
        Save(folder, file + ".key", key.ExportPkcs8PrivateKeyPem());
        return key;
    }
}
