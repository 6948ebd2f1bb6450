namespace RelayBc.Modem.Blocks;

/// <summary>Working memory that grows to the largest block seen, so that a run of blocks allocates nothing.</summary>
internal sealed class Buffer<T>
{
    private T[] _items = [];
    private int _length;

    public Span<T> Span => _items.AsSpan(0, _length);

    /// <summary>Sets the length. The contents are then undefined.</summary>
    public Span<T> Resize(int length)
    {
        if (length > _items.Length)
        {
            _items = new T[length];
        }

        _length = length;
        return Span;
    }
}
