mod receivables;
