using System.Buffers.Binary;
using System.Numerics;
using RelayBc.Inputs;

namespace RelayBc.Simulator.Recordings;

/// <summary>The samples of a SigMF recording, in the complex types that radios and their tools write.</summary>
internal sealed class SampleFile : IDisposable
{
    private static readonly Dictionary<string, (int Bytes, Func<ReadOnlySpan<byte>, double> Read)> Types = new()
    {
        ["cf32_le"] = (4, bytes => BinaryPrimitives.ReadSingleLittleEndian(bytes)),
        ["cf64_le"] = (8, BinaryPrimitives.ReadDoubleLittleEndian),
        ["ci16_le"] = (2, bytes => BinaryPrimitives.ReadInt16LittleEndian(bytes)),
        ["ci8"] = (1, bytes => (sbyte)bytes[0]),
        ["cu8"] = (1, bytes => bytes[0] - 127.5),
    };

    private readonly string _path;
    private readonly FileStream _stream;
    private readonly (int Bytes, Func<ReadOnlySpan<byte>, double> Read) _part;

    public SampleFile(string path, string type, string placeOfType)
    {
        _path = path;
        _part = Types.TryGetValue(type, out var part)
            ? part
            : throw new InputException(placeOfType, $"'{type}' is not one of {string.Join(", ", Types.Keys)}");
        try
        {
            _stream = File.OpenRead(path);
            Length = _stream.Length / (2 * _part.Bytes);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw Sigmf.Unreadable(path, e);
        }
    }

    /// <summary>The whole samples in the file.</summary>
    public long Length { get; }

    public Complex[] Read(long start, int count)
    {
        byte[] bytes = new byte[2 * _part.Bytes * count];
        _stream.Position = 2 * _part.Bytes * start;
        _stream.ReadExactly(bytes);
        double Part(int index) => _part.Read(bytes.AsSpan(index * _part.Bytes));
        Complex[] samples = [.. Enumerable.Range(0, count).Select(i => new Complex(Part(2 * i), Part(2 * i + 1)))];
        int bad = Array.FindIndex(samples, sample => !Complex.IsFinite(sample));
        return bad < 0
            ? samples
            : throw new InputException($"{_path}, sample {start + bad}", "is not a finite number; check core:datatype");
    }

    public void Dispose() => _stream.Dispose();
}
