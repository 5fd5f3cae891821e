"""The financial plan: linked statements for the years ahead."""
